// The geometry of obstacles, as obstacle_with_size and then natural_as_polygon give them.
#pragma once

#include "protocol/commands/command.h"
#include "protocol/outlines/box.h"
#include "protocol/outlines/figure.h"
#include "protocol/predictor/layer.h"

#define OUTLINE_REACH 4.0F // cells; distances beyond this may be cut to it

struct figure outline_figure(const struct obstacle *obstacle, const struct layer_shape *grid);
// The cells that the obstacle covers or is within reach of.
struct box outline_box(const struct obstacle *obstacle, const struct layer_shape *grid);
// For each cell of `box`, row by row: how far inside the obstacle its centre is, in cells; negative is
// outside. For a mask, see mask_outline.h.
void outline_measure(const struct obstacle *obstacle, const struct layer_shape *grid, struct box box,
                     float *inside);
