// The ripple layer on the GPU: two time levels of heights in metres, and the passes that change them.
#pragma once

#include "protocol/predictor/dent.h"
#include "server/solver/gpu/dispersive.h"

// Zero-initialise.
struct ripple {
    int columns, rows;
    struct stencil stencil;
    struct grid now, before, spare;
    GLuint media[2]; // for each shift; 0 for open water
    struct laplacian_programs step_programs;
    struct dispersive dispersive;
    GLuint dent_program, retime_program, shrink_program;
};

bool ripple_init(struct ripple *ripple, struct error *error);
// These do as their namesakes in server/solver/solver.h.
void ripple_resize(struct ripple *ripple, int columns, int rows);
void ripple_set_stencil(struct ripple *ripple, const struct stencil *stencil);
void ripple_set_medium(struct ripple *ripple, const uint8_t *medium);
void ripple_dent(struct ripple *ripple, const struct dent *dents, int count);
void ripple_advance(struct ripple *ripple);
void ripple_flatten(struct ripple *ripple);

// Draws a substep and throws it away, so that its shaders are compiled: many drivers put that off until then.
void ripple_rehearse(struct ripple *ripple);
// Draws the means of squares of cells, as they were `back` substeps ago.
void ripple_shrink(struct ripple *ripple, int factor, float back, const struct grid *grid);
void ripple_destroy(struct ripple *ripple);
