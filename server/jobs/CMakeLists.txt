# What passes between the network thread and the tick thread.
add_library(jobs STATIC hand.c job.c long_text.c read_queue.c)
target_link_libraries(jobs PUBLIC access scene)
link_packages(jobs libuv)
