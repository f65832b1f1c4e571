// Adds up the analytic waves on the GPU.
#pragma once

#include "protocol/predictor/layer.h"
#include "server/solver/gpu/readback.h"

// Zero-initialise.
struct swell_pass {
    GLuint program;
    struct grid grid;
    struct readback readback;
    // What that is of.
    struct sines sines;
    struct layer_shape shape;
};

bool swell_pass_init(struct swell_pass *pass, struct error *error);
// Draws the sum and begins `readback`, unless that is under way for the same already.
void swell_pass_begin(struct swell_pass *pass, const struct sines *sines, const struct layer_shape *shape);
void swell_pass_destroy(struct swell_pass *pass);
