// Legs soak up ripples. So the more people walk, the sooner ripples fade, and each person's newest rings
// stand out from the rest.
#pragma once

#include "server/dents/fingertips.h"
#include "server/water/water.h"

// Zero-initialise.
struct crowding {
    double walkers; // how many there have been of late
};

// Before each tick, with all that is in the water. `fingers` is how many take turns (see wakes.h): they count
// too.
void crowding_advance(struct crowding *crowding, const struct fingertips *fingertips, int fingers,
                      struct water *water);
