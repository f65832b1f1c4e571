// Mends the 8 x 8 blocks in which a prediction is too far from the truth. Both time levels are mended:
// mending the height alone would give the water a push, and the errors would breed.
#pragma once

#include "protocol/predictor/layer.h"

// What corrections are rounded to, in the layer's units.
struct correction_steps {
    float height, motion;
};

// Fills `bitmap` with one bit a block, set where a sample is off by more than `limit` metres.
// Returns whether any is. Only `truth->now` is read.
bool correction_find(const struct layer *layer, const struct truth *truth, float limit,
                     struct buffer *bitmap);
void correction_write(const struct layer *layer, const struct truth *truth, const struct buffer *bitmap,
                      struct correction_steps steps, struct buffer *out);
void correction_apply(struct layer *layer, struct reader *in);
