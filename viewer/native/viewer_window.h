// One window of the native viewer, with its own session.
#pragma once

#include "viewer/desktop/fullscreen.h"
#include "viewer/native/input.h"
#include "viewer/native/session.h"

struct viewer_window {
    GLFWwindow *glfw;
    struct fullscreen fullscreen;
    struct session session;
    struct input input;
};

// `index` counts the screens on the command line. Close it whether or not this succeeds.
bool viewer_window_open(struct viewer_window *window, const struct config *config, int index,
                        struct error *error);
// Makes its context current, takes its news, and returns whether its picture has changed.
bool viewer_window_update(struct viewer_window *window);
// After that.
bool viewer_window_draw(struct viewer_window *window, struct error *error);
void viewer_window_close(struct viewer_window *window);
