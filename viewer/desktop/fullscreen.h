// Keeps a window filling its monitor, in the desktop's own mode, and out of sight while that monitor is away.
// On X11, GLFW's own full screen would switch modes, and leaves the choice of monitor to the window manager.
#pragma once

#include "viewer/desktop/monitors.h"

// Zero-initialise, and set `choice`.
struct fullscreen {
    struct monitor_choice choice;
    struct buffer layout; // of all the monitors, when last seen
    int tries_left;       // since then
    double next_check, next_try;
    bool is_away;
    double refresh; // the monitor's period, in seconds
};

// For a window that starts hidden. Call it often.
void fullscreen_update(struct fullscreen *fullscreen, GLFWwindow *window, double now);
void fullscreen_destroy(struct fullscreen *fullscreen);
