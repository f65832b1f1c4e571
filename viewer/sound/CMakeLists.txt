# The sound of the water: from dents to samples. It uses no library but libc.
add_library(sound STATIC composer.c recipes.c synth.c)
target_link_libraries(sound PUBLIC common)
target_compile_options(sound PRIVATE -O3)
