# Counting what visitors do, by the hour, and keeping that in the state folder.
add_library(usage STATIC usage.c usage_file.c)
target_link_libraries(usage PUBLIC hours Threads::Threads)
link_packages(usage libuv)
