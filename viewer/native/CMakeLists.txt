# pond-viewer: its windows, input and connection.
add_executable(pond-viewer config.c input.c label.c link.c main.c picture_fetch.c qr.c touchscreen.c viewer_window.c
  window.c)
target_link_libraries(pond-viewer PUBLIC client view ${CMAKE_DL_LIBS})
link_packages(pond-viewer glfw3 libqrencode stb x11 xi)
find_file(FONT DejaVuSans.ttf PATHS /usr/share/fonts PATH_SUFFIXES truetype/dejavu dejavu TTF REQUIRED)
embed(pond-viewer viewer_fonts ${FONT})
