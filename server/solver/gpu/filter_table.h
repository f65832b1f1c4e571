// A filter of the blur pyramid as textures for shaders/gather.glsl, one for each axis.
#pragma once

#include "protocol/predictor/pyramid.h"
#include "server/solver/gpu/grid.h"

enum {
    FILTER_TABLE_MAX_TAPS = 6
};

// Zero-initialise.
struct filter_table {
    GLuint textures[2];
    int taps;        // the most texels that a fragment needs along an axis
    bool is_regular; // along both
};

// For drawing a grid of `target_shift` from `source`.
void filter_table_init(struct filter_table *table, const struct weighted_filter filters[2],
                       const struct grid *source, int target_shift);
// Sets the samplers <name>, <name>_across and <name>_down, on three units from `unit` on.
void filter_table_bind(const struct filter_table *table, const struct grid *source, GLuint program,
                       const char *name, int unit);
void filter_table_destroy(struct filter_table *table);
