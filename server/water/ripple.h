// The ripple layer on the GPU: two time levels of heights in metres, and the passes that change them.
#pragma once

#include "protocol/predictor/dent.h"
#include "server/water/dispersive.h"

// Zero-initialise.
struct ripple {
    int columns, rows;
    struct stencil stencil;
    struct grid now, before, spare;
    GLuint media[2]; // for each shift; 0 for open water
    struct laplacian_programs step_programs;
    struct dispersive dispersive;
    GLuint dent_program, retime_program, shrink_program;
    struct grid_reading now_reading, before_reading;
    bool now_is_read, before_is_read;
    bool spoiled; // a reading was not finite
};

bool ripple_init(struct ripple *ripple, struct error *error);
// Leaves level water.
void ripple_resize(struct ripple *ripple, int columns, int rows);
// The water keeps its velocity if the number of substeps changes. A change to or from `water` levels it.
void ripple_set_stencil(struct ripple *ripple, const struct stencil *stencil);
// After any change of size, edges, medium or pyramid levels. `medium` is NULL for open water.
void ripple_set_medium(struct ripple *ripple, const uint8_t *medium);
void ripple_dent(struct ripple *ripple, const struct dent *dents, int count);
// One tick.
void ripple_advance(struct ripple *ripple);
void ripple_flatten(struct ripple *ripple);

// Reads back the present heights, which stay valid until the next call. `before` is left out.
struct truth ripple_read(struct ripple *ripple);
void ripple_read_before(struct ripple *ripple, struct truth *truth);
// Draws the means of squares of cells, as they were `back` substeps ago.
void ripple_shrink(struct ripple *ripple, int factor, float back, const struct grid *grid);
void ripple_destroy(struct ripple *ripple);
