// The swell layer: the sum of the scene's analytic waves that are not bumps. Every feed asks for the same, so
// the last answer is kept.
#pragma once

#include "protocol/scene/swell_plan.h"
#include "server/solver/solver.h"

// Zero-initialise.
struct swell {
    float *heights;
    double tick;
    struct layer_shape shape; // with no cells once the scene has changed
};

// Call when the scene changes.
void swell_forget(struct swell *swell);
// Has the solver start on what swell_read will need.
void swell_prefetch(const struct swell *swell, struct solver *solver, const struct scene *scene,
                    const struct layer_shape *shape, double tick);
// The heights on `shape` at `tick`, row by row, valid until the next call.
const float *swell_read(struct swell *swell, struct solver *solver, const struct scene *scene,
                        const struct layer_shape *shape, double tick);
void swell_destroy(struct swell *swell);
