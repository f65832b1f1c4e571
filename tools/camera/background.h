// Learns the empty floor, and marks what differs from it, on a coarse grid of cells.
#pragma once

#include "tools/camera/y4m.h"

enum {
    MAX_CELLS_A_SIDE = 160
};

struct background_spec {
    double learn_seconds;  // at the start, while the floor must be empty
    double forget_seconds; // after which something that has not moved is part of the floor
    double threshold;      // the least difference that counts, as a share of the floor's mean level
};

// Zero-initialise, and set `spec`.
struct background {
    struct background_spec spec;
    int columns, rows;
    int cell_side; // pixels
    int frames;
    struct floor_cell {
        float now;          // NaN where a depth camera has no reading
        float level, noise; // of the empty floor, as it would be under the usual light
        float readings;     // so far
        float covered;      // seconds
    } * cells;
    uint8_t *differs, *mask; // for each cell; the second without specks and pinholes
};

// Returns false while it is still learning. Otherwise it has set `mask`.
bool background_take(struct background *background, const struct y4m_frame *frame);
void background_destroy(struct background *background);
