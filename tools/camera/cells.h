// A camera's frame, shrunk to the coarse grid of cells on which people are found.
#pragma once

#include "tools/camera/y4m.h"

enum {
    MAX_CELLS_A_SIDE = 160,
    MAX_CELLS = MAX_CELLS_A_SIDE * MAX_CELLS_A_SIDE,
};

struct cells {
    int columns, rows;
    int side;                // of each, in pixels
    bool is_depth;           // they hold distances, which no light or shadow changes
    double seconds;          // from one frame to the next
    float values[MAX_CELLS]; // row by row; NaN where a depth camera has no reading
};

void cells_shrink(struct cells *cells, const struct y4m_frame *frame);

static inline int cells_count(const struct cells *cells) {
    return cells->columns * cells->rows;
}
