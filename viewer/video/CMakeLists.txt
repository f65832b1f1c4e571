# Pictures as video for other programs.
add_library(video STATIC steady_writer.c y4m.c yuv.c)
target_link_libraries(video PUBLIC render)
link_packages(video libuv)
