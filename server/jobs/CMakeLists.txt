# What passes between the network thread and the tick thread.
add_library(jobs STATIC hand.c job.c)
target_link_libraries(jobs PUBLIC access)
