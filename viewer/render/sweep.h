// While the light changes gradually, a texture that depends on it is drawn again and again, a few rows in
// each frame. So no frame takes long, and the step from old rows to new is too small to see.
#pragma once

#include <stdbool.h>

// What has happened since the last frame.
struct relighting {
    bool has_changed; // the light, the season or the wetness, a little
    double laps;      // how much of a texture there has been time to draw
};

// Zero-initialise.
struct sweep {
    double at;   // how far it has come, from 0 at the first row to 1
    double left; // how much is out of date
};

// The rows from `first` up to `end`.
struct band {
    int first, end;
};

// Call once in a frame, and draw the rows that it returns, which may be none.
struct band sweep_next(struct sweep *sweep, struct relighting relighting, int rows);
