# What the stream tells viewers beside heights: the look and the wall.
add_library(notes STATIC look.c wall.c wave.c)
target_link_libraries(notes PUBLIC fields)
