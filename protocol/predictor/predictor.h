// Takes a layer's next tick from its stencil: the stream's guess at it, and the `cpu` solver's own step.
//
// It computes in float32, as the server's GPU does, and so follows the true water for as long as it
// is told of every dent. Fixed point would add rounding noise at each substep, to be corrected later.
#pragma once

#include "protocol/predictor/layer.h"

void predictor_advance(struct layer *layer);
void predictor_substep(struct layer *layer);
