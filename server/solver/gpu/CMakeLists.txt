# The simulation on the GPU.
add_library(gpu_solver STATIC dispersive.c filter_table.c gpu_solver.c grid.c laplacian_pass.c readback.c
  ripple.c swell_pass.c)
target_link_libraries(gpu_solver PUBLIC gl solver)
embed_shaders(gpu_solver server_shaders)
