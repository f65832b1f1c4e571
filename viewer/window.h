// The native viewer's window and GL context.
#pragma once

#include "common/gl.h"

#include <GLFW/glfw3.h>

struct window_spec {
    int width, height;
    bool fullscreen;
};

// Starts GLFW, and makes the window's context current. Returns NULL on failure.
GLFWwindow *window_open(const struct window_spec *spec, struct error *error);
// In seconds, of the primary monitor.
double window_refresh_period(void);
// Saves what has been drawn and not yet swapped, as a PNG.
bool window_save(GLFWwindow *window, const char *path, struct error *error);
void window_close(GLFWwindow *window);
