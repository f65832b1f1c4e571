// The fingers, strokes and people that are in the water during one tick.
#pragma once

#include <stdbool.h>

#include "common/vec.h"

enum {
    MAX_WAKES = 256, // further fingers make each move at once, do not tremble, and go unnoticed by fish.
                     // Further people wait for a place
    MAX_STROKES = 64,
    MAX_FINGERTIPS = MAX_WAKES + MAX_STROKES,
};

enum pace {
    PACE_STANDING,
    PACE_WALKING,
    PACE_RUNNING,
};

struct fingertip {
    double from[2], at[2]; // before the tick and after, from 0 to 1
    double radius, depth;
    double speed; // metres a second
    double age;   // ticks
    // Or else it is a pair of legs, which has the rest too.
    bool is_person;
    enum pace pace;
    struct vec velocity;
};

struct fingertips {
    struct fingertip all[MAX_FINGERTIPS];
    int count;
};
