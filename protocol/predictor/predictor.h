// Guesses a layer's next tick from its stencil.
//
// It computes in float32, as the server's GPU does, and so follows the true water for as long as it
// is told of every dent. Fixed point would add rounding noise at each substep, to be corrected later.
#pragma once

#include <math.h>

#include "protocol/predictor/layer.h"

void predictor_advance(struct layer *layer);
void predictor_substep(struct layer *layer);

// Tiny values would turn subnormal, which is slow, and a wrong stencil must not reach infinity.
static inline float predictor_tame(float value) {
    float size = fabsf(value);
    return ((size >= 0x1p-30F) & (size < 0x1p30F)) ? value : 0;
}
