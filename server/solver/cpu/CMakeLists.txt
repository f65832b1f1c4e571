# The simulation on the processor.
add_library(cpu_solver STATIC cpu_solver.c means.c)
target_link_libraries(cpu_solver PUBLIC solver)
target_compile_options(cpu_solver PRIVATE -O3)
