// Learns what the empty room looks like, keeps up with its light, and marks what differs from it.
#pragma once

#include "tools/camera/cells.h"

#define USUAL_THRESHOLD 0.07

struct background_spec {
    double learn_seconds;  // at the start, before anyone is looked for
    double forget_seconds; // after which something that has not moved is part of the room
    double threshold;      // the least difference that counts, as a share of the room's mean level
};

// How a cell is to be learnt from, once it is known who is where.
enum cell_use {
    CELL_FREE,
    CELL_BESIDE,  // a person, of whom it may be a faint part
    CELL_COVERED, // by one
    CELL_ROOM,    // it is known to show the room, however much it differs
};

// Zero-initialise, and set `spec`. Levels are as they would be under the usual exposure.
struct background {
    struct background_spec spec;
    double age;  // seconds since it began to learn
    float mean;  // of the room's levels
    float least; // the difference that counts
    float now[MAX_CELLS], level[MAX_CELLS];
    float noise[MAX_CELLS];    // the usual difference
    float readings[MAX_CELLS]; // that bear `level` out
    float covered[MAX_CELLS];  // seconds
    float still[MAX_CELLS];    // seconds since it last moved
    bool differs[MAX_CELLS];   // from the room
    bool moves[MAX_CELLS];     // it differs from the last frame
};

// Sets `now`, `differs` and `moves`. Returns false while it is still learning.
bool background_compare(struct background *background, const struct cells *cells);
// After a frame that it has compared. `uses` has an enum cell_use for each cell.
void background_update(struct background *background, const struct cells *cells, const uint8_t *uses);
