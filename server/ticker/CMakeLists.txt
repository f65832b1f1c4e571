# The tick thread.
add_library(ticker STATIC autosave.c errands.c gpu_recovery.c job_queue.c solver_choice.c tick_stats.c ticker.c)
target_link_libraries(ticker PUBLIC cpu_solver gpu_solver pond state)
