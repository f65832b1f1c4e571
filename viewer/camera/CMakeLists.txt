# What part of the pond a picture shows.
add_library(camera STATIC camera.c clear_area.c placement.c)
target_link_libraries(camera PUBLIC notes stream)
