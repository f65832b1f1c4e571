// The geometry of obstacles.
#pragma once

#include "protocol/command.h"
#include "protocol/layer.h"

#define OUTLINE_REACH 4.0F      // cells; distances beyond this may be cut to it
#define OUTLINE_MASK_RANGE 4.0F // from a mask's white to its black

// For each cell of row `y`, how far inside the obstacle its centre is, in cells; negative is outside.
// Returns false, and fills in nothing, if the whole row is out of reach.
bool outline_row(const struct obstacle *obstacle, const struct layer_shape *grid, int y, float *inside);
