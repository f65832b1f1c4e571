// Enlarges a coarse grid smoothly, with a cubic spline that passes through its samples.
#pragma once

#include "protocol/predictor/layer.h"

// Adds the spline through `samples`, which lie on `coarse`, to `heights`, which lie on `fine`.
// `samples` is overwritten, and `scratch` is working memory to keep between calls.
void spline_add(float *samples, const struct layer_shape *coarse, float *heights,
                const struct layer_shape *fine, struct buffer *scratch);
