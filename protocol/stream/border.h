// The open sides of a region. Water flows in across them from cells that the decoder does not have, so the
// outermost cells there are not predicted from their neighbours: the stream leads them along.
#pragma once

#include "protocol/predictor/layer.h"

// `sides` has a bit for each enum side.
void border_write(struct layer *layer, unsigned sides, const struct truth *truth, struct buffer *out);
// Advances the layer by a tick.
void border_apply(struct layer *layer, struct reader *in);
