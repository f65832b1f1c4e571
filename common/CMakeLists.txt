# Log, errors, options, buffers, files, time and portable maths.
add_library(common STATIC asset.c buffer.c clock.c error.c file.c log.c manual.c mem.c options.c
  portable_maths.c quad.c quantity.c reader.c)
target_link_libraries(common PUBLIC m)
link_packages(common sleef)
target_include_directories(common PUBLIC ${PROJECT_SOURCE_DIR})
