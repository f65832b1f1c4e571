# The pond's heights as time goes on, on whichever solver.
add_library(water STATIC swell.c water.c)
target_link_libraries(water PUBLIC solver terrain)
