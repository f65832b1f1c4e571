# The tick thread.
add_library(ticker STATIC autosave.c errands.c gpu_recovery.c job_queue.c tick_stats.c ticker.c)
target_link_libraries(ticker PUBLIC pond state)
