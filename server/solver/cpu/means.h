// The means of squares of a layer's cells, for an overview.
#pragma once

#include "server/solver/solver.h"

// Writes them row by row.
void means_take(const struct layer *layer, struct sampling sampling, float *means);
