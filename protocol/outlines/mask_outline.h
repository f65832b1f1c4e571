// The geometry of a mask. On a large grid it takes seconds, so keep it off the server's two threads.
#pragma once

#include "common/error.h"
#include "protocol/commands/command.h"
#include "protocol/outlines/box.h"
#include "protocol/predictor/layer.h"

// As outline_measure, for all of outline_box. Returns the most pieces that its thin lines cut one body of
// water into.
int mask_outline_measure(const struct obstacle *obstacle, const struct layer_shape *grid, struct box box,
                         float *inside);
// If that is over 1, says so and what to do. Otherwise returns false.
bool mask_outline_warn(int pieces, struct error *warning);
