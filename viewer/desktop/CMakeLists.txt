# Windows, monitors and screen savers, on X11 and Wayland.
add_library(desktop STATIC awake.c fullscreen.c monitors.c standby.c window.c x11.c)
target_link_libraries(desktop PUBLIC gl ${CMAKE_DL_LIBS})
link_packages(desktop glfw3 libsystemd x11 xext xrandr xscrnsaver)
