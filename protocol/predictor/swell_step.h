// A layer whose heights are a sum of sines.
#pragma once

#include "protocol/predictor/layer.h"

// Sets both of the layer's planes to that sum.
void swell_step_evaluate(struct layer *layer);
// Moves the sines on by a tick first.
void swell_step_advance(struct layer *layer);
