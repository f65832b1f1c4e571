# Composes a garden for a pond of any size.
add_library(garden STATIC composer.c site.c)
target_link_libraries(garden PUBLIC outlines)
