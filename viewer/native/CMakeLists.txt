# pond-viewer: its connection, its input, and the ways that it runs.
add_executable(pond-viewer config.c film.c input.c label.c link.c live_video.c main.c notices.c offscreen.c
  picture_decoder.c picture_fetch.c qr.c screenshot.c session.c touchscreen.c viewer_window.c windows.c)
target_link_libraries(pond-viewer PUBLIC audio client desktop pictures player scene video view)
link_packages(pond-viewer libqrencode stb xi)
find_file(FONT DejaVuSans.ttf PATHS /usr/share/fonts PATH_SUFFIXES truetype/dejavu dejavu TTF REQUIRED)
embed(pond-viewer viewer_fonts ${FONT})
