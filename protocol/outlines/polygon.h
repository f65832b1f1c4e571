// Signed distances from a polygon, at a cost that follows the length of its sides.
#pragma once

#include "protocol/fields/blob.h"
#include "protocol/outlines/box.h"
#include "protocol/predictor/layer.h"

// As outline_measure, by the even-odd rule, with distances cut to `reach` cells.
void polygon_measure(const struct blob *points, const struct layer_shape *grid, struct box box, float reach,
                     float *inside);
