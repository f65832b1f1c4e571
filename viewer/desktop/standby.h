// Puts this computer's monitors on standby, and wakes them: by X11's DPMS, and by a program of the user's.
#pragma once

#include <stdbool.h>
#include <sys/types.h>

// Zero-initialise, and set the first two.
struct standby {
    bool uses_dpms;
    const char *program; // or NULL. It is run with "on" or "off"

    bool is_known, is_off;
    bool had_dpms; // enabled, before it was put on standby
    double next_forcing;
    bool must_run; // the program
    pid_t child;
    double child_start;
};

// Call it often, once GLFW has started and the pond has said what it wants.
void standby_update(struct standby *standby, bool is_off, double now);
// It wakes the monitors that DPMS has put on standby.
void standby_destroy(struct standby *standby);
