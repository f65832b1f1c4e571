// Water that breaks up: the drops that a runner or a quick finger throws, which land a moment later.
#pragma once

#include "server/water/water.h"

// In metres and seconds.
struct throw {
    struct vec from, velocity; // the second is what all the drops share
    double scatter;            // the most speed that each has of its own, in any direction
    int count;
    double radius, depth; // of the dent that throws them
};

// For chance that follows from the tick and the place alone, so that a recording plays back the same.
uint64_t spray_seed(const struct water *water, struct vec place);
void spray_throw(struct water *water, const struct throw *throw);
// As water_furrow, for a finger at `speed` metres a second. With the setting `spray`, a quick one's is
// ragged, and throws drops.
void spray_furrow(struct water *water, const double from[2], const double to[2], double radius, double depth,
                  double speed);
