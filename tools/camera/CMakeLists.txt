# Finding and following people in a camera's frames, for pondctl.
add_library(vision STATIC background.c banks.c blobs.c build.c cells.c patches.c people.c quantile.c silhouette.c
  vision.c y4m.c)
target_link_libraries(vision PUBLIC common)
target_compile_options(vision PRIVATE -O3)
