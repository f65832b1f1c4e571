// Lengths on the pond, in metres.
#pragma once

#include <math.h>

#include "common/vec.h"
#include "protocol/commands/command.h"
#include "protocol/predictor/layer.h"

static inline double measure_cell(const struct settings *settings) {
    return settings->size[0] / settings->grid[0];
}

static inline struct layer_shape measure_grid(const struct settings *settings) {
    return (struct layer_shape){(int)settings->grid[0], (int)settings->grid[1],
                                .cell = (float)measure_cell(settings)};
}

// Where a place that runs from 0 to 1 is, and back.
static inline struct vec measure_in_metres(const struct settings *settings, const double at[2]) {
    return (struct vec){at[0] * settings->size[0], at[1] * settings->size[1]};
}

static inline void measure_in_shares(const struct settings *settings, struct vec place, double at[2]) {
    at[0] = place.x / settings->size[0];
    at[1] = place.y / settings->size[1];
}

// How many times life size people are. Where touches are made larger than life, so are they.
static inline double measure_stature(const struct settings *settings) {
    return fmax(settings->touch_size, 1);
}

// Between two places that run from 0 to 1.
static inline double measure_distance(const struct settings *settings, const double from[2],
                                      const double to[2]) {
    return portable_hypot((to[0] - from[0]) * settings->size[0], (to[1] - from[1]) * settings->size[1]);
}
