# The process itself: its watchdog, signals and memory.
add_library(process STATIC heartbeat.c memory_limit.c watchdog.c)
target_link_libraries(process PUBLIC common Threads::Threads)
link_packages(process libuv libsystemd)
