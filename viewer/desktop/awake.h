// Keeps screen savers and power saving away for as long as the program runs.
#pragma once

#include <stdbool.h>

// Zero-initialise.
struct awake {
    struct sd_bus *bus; // while the desktop has agreed
    double next_try;
    bool has_told_x11;
};

// Call it often, once GLFW has started.
void awake_update(struct awake *awake, double now);
void awake_destroy(struct awake *awake);
