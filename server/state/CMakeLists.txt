# The state folder, and the thread that saves to it.
add_library(state STATIC saver.c spare_pictures.c store.c)
target_link_libraries(state PUBLIC scene Threads::Threads)
link_packages(state libuv)
