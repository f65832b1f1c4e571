# Obstacles, laid out on the grid.
add_library(terrain STATIC laid_masks.c patch.c terrain.c)
target_link_libraries(terrain PUBLIC scene process)
target_compile_options(terrain PRIVATE -O3)
