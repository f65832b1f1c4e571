// Tells a double tap from other touches.
#pragma once

#include <stdbool.h>

// Zero-initialise. Times are seconds, and places are in widths of the window.
struct double_tap {
    int id; // of the last finger to land
    double x, y, landed;
    bool was_tap;     // it has been lifted
    double next_time; // before which there is no other
};

// Returns whether this is the second tap.
bool double_tap_land(struct double_tap *taps, int id, double x, double y, double now);
void double_tap_lift(struct double_tap *taps, int id);
