// Finds the monitor that a window belongs on, as monitors come and go.
#pragma once

#include "common/buffer.h"
#include "viewer/desktop/window.h"

enum {
    MAX_MONITORS = 64,
    MONITOR_NAME_SIZE = 64,
};

// With neither, it is the primary monitor.
struct monitor_choice {
    const char *name; // of its connector
    int number;       // from 1 at the left
};

struct area {
    int x, y, width, height;
};

struct monitor {
    char name[MONITOR_NAME_SIZE];
    struct area area;
    bool is_primary;
    GLFWmonitor *glfw; // NULL if GLFW does not know of it
};

// Those that are on, from the left.
struct monitors {
    struct monitor all[MAX_MONITORS];
    int count;
};

void monitors_list(struct monitors *monitors);
// Returns NULL while it is not there. Numbers are those that monitors had when the most were on.
const struct monitor *monitors_find(const struct monitors *monitors, const struct monitor_choice *choice);
// Appends each one's name, size and place.
void monitors_describe(const struct monitors *monitors, struct buffer *out);
