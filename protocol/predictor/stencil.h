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
    DISPERSION_MAX_LEVELS = 12,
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

// A level's share of the force: the weights of a cell, and of each neighbour along x, along y, and at a
// corner.
struct level_blur {
    float centre, across, down, corner;
};

static inline struct level_blur level_blur_scaled(struct level_blur blur, float factor) {
    return (struct level_blur){factor * blur.centre, factor * blur.across, factor * blur.down,
                               factor * blur.corner};
}

// What turns the stencil into real water's step (see water_step.h). With no levels, it is not in use.
struct dispersion {
    int levels;                    // of the blur pyramid
    float own, sharpen, viscosity; // weights of the Laplacian, and twice of its own Laplacian
    struct level_blur blurs[DISPERSION_MAX_LEVELS]; // of it, ever wider
    float sponge;                  // what the outermost cell of an absorbing side loses in a substep
    int sponge_widths[SIDE_COUNT]; // in cells; 0 for a side that does not absorb
};

struct stencil {
    float edge, corner, keep, pull;
    float courant; // cells that a wave travels in a substep, for absorbing edges
    int substeps;  // in a tick
    int sides[SIDE_COUNT];
    struct dispersion dispersion;
};

bool stencil_equal(const struct stencil *a, const struct stencil *b);
// The column or row that stands in for the one just outside `side`, or -1 for level water.
int stencil_beyond(const struct stencil *stencil, enum side side, int columns, int rows);
// For each cell, its edge neighbours that are not solid + 16 * its corner neighbours that are not.
void stencil_count_links(const struct stencil *stencil, const uint8_t *medium, int columns, int rows,
                         uint8_t *links);

// The dispersion is a section of its own.
void stencil_write(const struct stencil *stencil, struct buffer *out);
struct stencil stencil_read(struct reader *in);
void dispersion_write(const struct dispersion *dispersion, struct buffer *out);
struct dispersion dispersion_read(struct reader *in);
