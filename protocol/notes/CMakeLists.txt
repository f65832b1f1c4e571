# What the stream tells viewers beside heights: the look, the wall, and what lives in the pond.
add_library(notes STATIC halo.c life.c look.c markings.c transition.c wall.c wave.c)
target_link_libraries(notes PUBLIC fields)
