# Which cells of a grid each obstacle covers.
add_library(outlines STATIC gaps.c mask_outline.c natural.c outline.c polygon.c thin_walls.c water_pieces.c)
target_link_libraries(outlines PUBLIC commands)
target_compile_options(outlines PRIVATE -O3)
