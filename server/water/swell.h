// The swell layer on the GPU: the sum of the scene's analytic waves that are not bumps.
#pragma once

#include "protocol/scene/swell_plan.h"
#include "server/water/grid.h"

// Zero-initialise.
struct swell {
    GLuint program;
    struct grid grid;
    struct swell_reading {
        struct grid_reading memory;
        double tick;
        struct layer_shape shape; // with no cells once the scene has changed
    } readings[2];
};

bool swell_init(struct swell *swell, struct error *error);
// Call when the scene changes.
void swell_forget(struct swell *swell);
// The heights on `shape` at `tick`, valid until the next call. `before` is left out.
struct truth swell_read(struct swell *swell, const struct scene *scene, const struct layer_shape *shape,
                        uint64_t tick);
// Adds those of one tick earlier.
void swell_read_before(struct swell *swell, const struct scene *scene, const struct layer_shape *shape,
                       uint64_t tick, struct truth *truth);
void swell_destroy(struct swell *swell);
