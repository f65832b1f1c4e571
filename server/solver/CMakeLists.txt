# What the two solvers share: their interface, and threads for large grids.
add_library(solver STATIC workers.c)
target_link_libraries(solver PUBLIC predictor process)
add_subdirectory(cpu)
add_subdirectory(gpu)
