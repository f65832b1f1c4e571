// One step of a grid model, as numbers. The server's shader and the stream's predictor both run it:
//
//   force = edge * (sum of edge neighbours - their count * now)
//         + corner * (sum of corner neighbours - their count * now)
//   next  = now + keep * (now - before) + relative speed^2 * force - pull * now
//
// Working on differences keeps a level surface exactly level in float32.
#pragma once

#include "common/buffer.h"
#include "common/reader.h"

enum {
    STENCIL_MAX_SUBSTEPS = 64,
    MEDIUM_SOLID = 0,  // a medium has one byte a cell: this, or a relative speed
    MEDIUM_OPEN = 128, // full speed
};

enum side {
    SIDE_LEFT,
    SIDE_RIGHT,
    SIDE_TOP,
    SIDE_BOTTOM,
    SIDE_COUNT,
};

enum edge_rule {
    EDGE_REFLECT,
    EDGE_FIXED,
    EDGE_ABSORB,
    EDGE_WRAP,
};

struct stencil {
    float edge, corner, keep, pull;
    float courant; // cells that a wave travels in a substep, for absorbing edges
    int substeps;  // in a tick
    int sides[SIDE_COUNT];
};

// The column or row that stands in for the one just outside `side`, or -1 for level water.
int stencil_beyond(const struct stencil *stencil, enum side side, int columns, int rows);
// For each cell, its edge neighbours that are not solid + 16 * its corner neighbours that are not.
void stencil_count_links(const struct stencil *stencil, const uint8_t *medium, int columns, int rows,
                         uint8_t *links);

void stencil_write(const struct stencil *stencil, struct buffer *out);
struct stencil stencil_read(struct reader *in);
