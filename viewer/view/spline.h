// Enlarges a coarse grid smoothly, with a cubic spline that passes through its samples.
#pragma once

#include "protocol/predictor/layer.h"

// Turns the samples of a coarse grid into the coefficients of the cubic B-spline that passes through them.
void spline_fit(float *samples, const struct layer_shape *coarse);
// Adds that spline to `heights`, which lie on `fine`. `scratch` is working memory to keep between calls.
void spline_add(const float *samples, const struct layer_shape *coarse, float *heights,
                const struct layer_shape *fine, struct buffer *scratch);
