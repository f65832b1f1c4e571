# libmillpond, the public client library. It exports millpond.h and nothing else.
add_library(millpond SHARED millpond.c)
target_link_libraries(millpond PRIVATE client)
target_link_options(millpond PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(millpond PROPERTIES VERSION 1.0.0 SOVERSION 1 LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/protocol)
