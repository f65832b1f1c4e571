// A layer whose heights are a sum of sines.
#pragma once

#include "protocol/predictor/layer.h"

// Adds that sum, in metres, to the heights of a shape's cells, row by row.
void swell_step_add(const struct sines *sines, const struct layer_shape *shape, float *heights);
// Sets both of the layer's planes to the sum of its own.
void swell_step_evaluate(struct layer *layer);
// Moves the sines on by a tick first.
void swell_step_advance(struct layer *layer);
