# The shape of the land, from the outlines that the stream carries.
add_library(ground STATIC blur.c facets.c garden.c land.c lumps.c)
target_link_libraries(ground PUBLIC notes stream)
target_compile_options(ground PRIVATE -O3)
