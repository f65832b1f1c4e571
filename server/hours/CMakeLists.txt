# What follows from the time of day: whether the pond is open, and where the sun stands.
add_library(hours STATIC opening.c sun.c zone.c)
target_link_libraries(hours PUBLIC scene)
link_packages(hours glib-2.0)
