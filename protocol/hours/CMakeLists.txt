# Opening hours and set times, in OpenStreetMap's notation.
add_library(timetable STATIC notation.c timetable.c)
target_link_libraries(timetable PUBLIC common)
