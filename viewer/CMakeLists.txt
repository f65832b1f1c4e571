# The viewer without its window or connection.
add_library(view STATIC
  camera.c caustics.c keys.c land.c materials.c mount.c output.c pass.c playout.c quality.c relief.c renderer.c
  shore.c sight.c spline.c surface.c tuner.c view.c)
file(GLOB shaders CONFIGURE_DEPENDS shaders/*)
embed(view viewer_shaders ${shaders})
target_compile_options(view PRIVATE -O3)
target_link_libraries(view PUBLIC codec common_gl)

find_file(FONT DejaVuSans.ttf PATHS /usr/share/fonts PATH_SUFFIXES truetype/dejavu dejavu TTF REQUIRED)
add_executable(pond-viewer config.c fetch.c input.c label.c link.c main.c pane.c qr.c touchscreen.c window.c)
embed(pond-viewer viewer_fonts ${FONT})
target_link_libraries(pond-viewer PRIVATE view connection ${CMAKE_DL_LIBS}
  PkgConfig::glfw3 PkgConfig::libpng PkgConfig::libqrencode PkgConfig::stb PkgConfig::x11 PkgConfig::xi)

add_subdirectory(web)
