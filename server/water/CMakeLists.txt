# The simulation on the GPU.
add_library(water STATIC dispersive.c egl.c filter_table.c grid.c laplacian_pass.c ripple.c swell.c water.c)
target_link_libraries(water PUBLIC gl terrain ${CMAKE_DL_LIBS})
file(GLOB shaders CONFIGURE_DEPENDS shaders/*)
embed(water server_shaders ${shaders})
