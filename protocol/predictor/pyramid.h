// The levels of a blur pyramid over a grid: their sizes, filters, planes, and how each fades out near solids.
#pragma once

#include "protocol/predictor/filter.h"
#include "protocol/predictor/padded_plane.h"
#include "protocol/predictor/stencil.h"

// A filter with its weights worked out.
struct weighted_filter {
    struct filter filter;
    float *weights; // [tap * outputs + output]
};

struct pyramid_level {
    int columns, rows;
    // Each has one for x and one for y. They go from and to the next finer level, or the grid.
    struct weighted_filter halve[2], enlarge[2];
    float *fade;                     // row by row, from 0 to 1; NULL if nothing is solid
    struct padded_plane halved, sum; // for the predictor
};

struct pyramid {
    int count;
    struct pyramid_level levels[DISPERSION_MAX_LEVELS];
    struct padded_plane laplacian; // on the grid
    float *no_fade;                // ones, for a row of any level
    float *sponge[2];              // what each column, and each row, keeps in a substep
};

// `medium` may be NULL. Without `for_predictor`, it has none of the planes that only a step on the CPU needs.
struct pyramid *pyramid_create(const struct stencil *stencil, const uint8_t *medium, int columns, int rows,
                               bool for_predictor);
void pyramid_destroy(struct pyramid *pyramid);
