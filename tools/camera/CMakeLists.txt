# Finding and following people in a camera's frames, for pondctl.
add_library(vision STATIC background.c blobs.c people.c y4m.c)
target_link_libraries(vision PUBLIC common)
target_compile_options(vision PRIVATE -O3)
