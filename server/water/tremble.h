// Under `water`, a finger that is slow or still makes rings, as a real one does by trembling.
#pragma once

#include "server/water/water.h"

enum {
    MAX_TREMBLING = 32 // fingers, and as many strokes: the newest
};

struct trembler {
    const double *at;
    double radius, depth;
    double speed; // in metres a second
    double age;   // in ticks
};

// Before each tick.
void tremble(const struct trembler *finger, struct water *water);
