// What holds the ripples and moves them on: the GPU (gpu/), or the processor (cpu/). Heights are in metres,
// at two time levels a substep apart. It belongs to the tick thread.
#pragma once

#include "protocol/predictor/dent.h"

enum solver_kind {
    SOLVER_AUTO,
    SOLVER_GPU,
    SOLVER_CPU,
};

#define SOLVER_NAMES ((const char *const[]){"auto", "gpu", "cpu", NULL})

// Heights stay within this many metres of rest, whatever is done to the water.
#define HEIGHT_LIMIT 1.0F

enum {
    RENDERER_SIZE = 160
};

struct solver_info {
    enum solver_kind kind;        // never SOLVER_AUTO
    char renderer[RENDERER_SIZE]; // a driver's name for its device, or else the processor's instructions
    bool is_software;             // no GPU does the work
};

// Which heights to read.
struct sampling {
    int factor; // each is the mean of a square with this many cells along a side, cut off at the grid's sides
    float back; // as they were this many substeps ago: 0 or 1, unless the factor is over 1
};

struct solver {
    struct solver_info info;
    bool spoiled; // a reading was not finite, and was given as level water

    // What each cell adds to the process's memory, and whether a grid fits in the solver's own: NULL if it
    // has none.
    int (*bytes_per_cell)(const struct solver *solver, bool disperses);
    bool (*has_room)(int columns, int rows, bool disperses);

    // Leaves level water.
    void (*resize)(struct solver *solver, int columns, int rows);
    // The water keeps its velocity if the number of substeps changes. Flatten it after a change to or from
    // dispersion.
    void (*set_stencil)(struct solver *solver, const struct stencil *stencil);
    // After any change of size, edges, medium or pyramid levels. `medium` is NULL for open water. All that
    // the steps will need is made here, so that the first is no slower than the rest.
    void (*set_medium)(struct solver *solver, const uint8_t *medium);

    void (*dent)(struct solver *solver, const struct dent *dents, int count);
    // One tick.
    void (*advance)(struct solver *solver);
    void (*flatten)(struct solver *solver);

    // Starts on a reading without waiting for it, so that the caller can do other work meanwhile.
    void (*prefetch)(struct solver *solver, struct sampling sampling);
    // Gives `now` and `stride`, which are valid until the water changes.
    struct truth (*read)(struct solver *solver, struct sampling sampling);
    // The same two for the sum of some sines, on each cell of `shape`, row by row. The first may be NULL.
    void (*prefetch_sines)(struct solver *solver, const struct sines *sines, const struct layer_shape *shape);
    void (*sum_sines)(struct solver *solver, const struct sines *sines, const struct layer_shape *shape,
                      float *heights);

    // Whether the device has been reset. Only a new solver helps then. NULL if it never is.
    bool (*is_lost)(void);
    void (*destroy)(struct solver *solver);
};

static inline bool solver_is_lost(const struct solver *solver) {
    return solver->is_lost && solver->is_lost();
}

// How many samples there are along a side of this many cells.
static inline int sampling_count(struct sampling sampling, int cells) {
    return (cells + sampling.factor - 1) / sampling.factor;
}
