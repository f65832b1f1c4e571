// The fingers and strokes that are in the water during one tick.
#pragma once

enum {
    MAX_WAKES = 256, // further fingers make each move at once, do not tremble, and go unnoticed by fish
    MAX_STROKES = 64,
    MAX_FINGERTIPS = MAX_WAKES + MAX_STROKES,
};

struct fingertip {
    double from[2], at[2]; // before the tick and after, from 0 to 1
    double radius, depth;
    double speed; // metres a second
    double age;   // ticks
};

struct fingertips {
    struct fingertip all[MAX_FINGERTIPS];
    int count;
};
