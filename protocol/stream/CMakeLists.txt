# The codec: no I/O, no GL, and no library but libc.
add_library(stream STATIC border.c cards.c clock_sync.c correction.c decoder.c encoder.c frame.c keyframe.c plane.c shore.c
  snapshot.c stream.c tracks.c)
target_link_libraries(stream PUBLIC predictor)
target_compile_options(stream PRIVATE -O3)
