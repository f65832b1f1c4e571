add_library(common STATIC asset.c buffer.c clock.c error.c file.c log.c manual.c mem.c options.c quad.c reader.c)
target_include_directories(common PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(common PUBLIC m)

find_program(GLAD glad REQUIRED)
set(glad ${PROJECT_BINARY_DIR}/generated/glad)
add_custom_command(
  OUTPUT ${glad}/src/gl.c ${glad}/include/glad/gl.h
  COMMAND ${GLAD} --quiet --reproducible --merge --api gl:core=3.3,gles2=3.0
          --extensions GL_EXT_color_buffer_float --out-path ${glad} c
  VERBATIM)
add_library(common_gl STATIC gl.c ${glad}/src/gl.c)
target_include_directories(common_gl SYSTEM PUBLIC ${glad}/include)
target_link_libraries(common_gl PUBLIC common)
