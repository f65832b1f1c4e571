// The native viewer's window and GL context.
#pragma once

#include "common/gl/gl.h"

#include <GLFW/glfw3.h>

struct window_spec {
    int width, height;
    bool fullscreen; // it starts hidden, for fullscreen.h to place
};

// Starts GLFW, which the caller terminates.
bool window_start(struct error *error);
// Makes the window's context current. Returns NULL on failure.
GLFWwindow *window_open(const struct window_spec *spec, struct error *error);
// Of the window whose context is current. With no GPU it has no depth buffer: see viewer/render/canvas.h.
bool window_has_depth(void);
// In seconds. It takes NULL too.
double window_refresh_period(GLFWmonitor *monitor);
