# The tick thread.
add_library(ticker STATIC ticker.c)
target_link_libraries(ticker PUBLIC pond state)
