# Typed, ranged members of structs, in tables.
add_library(fields STATIC blob.c field.c)
target_link_libraries(fields PUBLIC common)
