# What dents the water: fingers, people, rain and sources.
add_library(dents STATIC crowding.c rain.c sources.c spray.c strokes.c tremble.c wader.c wakes.c)
target_link_libraries(dents PUBLIC water)
