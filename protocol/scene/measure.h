// Lengths on the pond, in metres.
#pragma once

#include <math.h>

#include "protocol/commands/command.h"

static inline double measure_cell(const struct settings *settings) {
    return settings->size[0] / settings->grid[0];
}

// Between two places that run from 0 to 1.
static inline double measure_distance(const struct settings *settings, const double from[2],
                                      const double to[2]) {
    return hypot((to[0] - from[0]) * settings->size[0], (to[1] - from[1]) * settings->size[1]);
}
