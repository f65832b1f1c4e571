# Helpers over OpenGL, and its loader.
find_program(GLAD glad REQUIRED)
set(glad ${PROJECT_BINARY_DIR}/generated/glad)
add_custom_command(
  OUTPUT ${glad}/src/gl.c ${glad}/include/glad/gl.h
  COMMAND ${GLAD} --quiet --reproducible --merge --api gl:core=3.3,gles2=3.0
          --extensions GL_EXT_color_buffer_float,GL_ARB_invalidate_subdata --out-path ${glad} c
  VERBATIM)
add_library(gl STATIC egl.c gl.c uniforms.c ${glad}/src/gl.c)
target_include_directories(gl SYSTEM PUBLIC ${glad}/include)
target_link_libraries(gl PUBLIC common ${CMAKE_DL_LIBS})
