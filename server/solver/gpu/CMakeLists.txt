# The simulation on the GPU.
add_library(gpu_solver STATIC dispersive.c egl.c filter_table.c gpu_solver.c grid.c laplacian_pass.c readback.c
  ripple.c swell_pass.c)
target_link_libraries(gpu_solver PUBLIC gl solver ${CMAKE_DL_LIBS})
file(GLOB shaders CONFIGURE_DEPENDS shaders/*)
embed(gpu_solver server_shaders ${shaders})
