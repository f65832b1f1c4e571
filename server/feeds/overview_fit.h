// Makes an overview's ripples keep pace with the pond's own, down to three of its cells. With the model's
// usual step on coarse cells, short ripples lag by up to an eighth, and rings break into grain.
#pragma once

#include "protocol/predictor/layer.h"

// The last fit, since making one takes milliseconds and any change to the scene asks again. Zero-initialise.
struct overview_fit {
    struct layer_shape pond;
    struct stencil fine, result;
};

// Improves `stencil`, the model's usual one for the overview, unless that cannot be done. It then needs
// format 2.
void overview_fit(struct overview_fit *last, struct stencil *stencil, const struct layer_shape *overview,
                  const struct stencil *fine, const struct layer_shape *pond);
