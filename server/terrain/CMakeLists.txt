# Obstacles, laid out on the grid.
add_library(terrain STATIC mask_outline.c outline.c polygon.c terrain.c)
target_link_libraries(terrain PUBLIC process scene)
target_compile_options(terrain PRIVATE -O3)
