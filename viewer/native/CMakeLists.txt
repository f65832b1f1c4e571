# pond-viewer: its input, labels and connection.
add_executable(pond-viewer config.c input.c label.c link.c main.c picture_fetch.c qr.c touchscreen.c viewer_window.c)
target_link_libraries(pond-viewer PUBLIC client desktop view)
link_packages(pond-viewer libqrencode stb xi)
find_file(FONT DejaVuSans.ttf PATHS /usr/share/fonts PATH_SUFFIXES truetype/dejavu dejavu TTF REQUIRED)
embed(pond-viewer viewer_fonts ${FONT})
