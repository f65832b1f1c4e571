// What lies under GLFW on X11.
#pragma once

#include <X11/Xlib.h>

#include "viewer/desktop/window.h"

// Under Wayland, these give NULL and None.
Display *x11_display(void);
Window x11_window(GLFWwindow *window);
