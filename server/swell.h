// The swell layer on the GPU: the sum of the scene's analytic waves that are not bumps.
#pragma once

#include "protocol/layer.h"
#include "server/grid.h"
#include "server/scene.h"

// Zero-initialise.
struct swell {
    GLuint program;
    struct gl_target grid;
    float *memory[2];
};

// Refuses waves too short or too high to stream. Needs no GPU, and nor do the next two.
bool swell_check(const struct scene *scene, struct error *error);
// As coarse as the shortest wave allows, and reaching past the pond so that it can be interpolated right
// to the edge. It has no cells if there are no waves.
struct layer_shape swell_shape(const struct scene *scene);
// The best guess of each cell's next height from its last two. With no substeps, the swell stands still.
struct stencil swell_stencil(const struct scene *scene);

bool swell_init(struct swell *swell, struct error *error);
// The heights on `shape` at `tick`, valid until the next call. `before` is left out.
struct truth swell_read(struct swell *swell, const struct scene *scene, const struct layer_shape *shape,
                        uint64_t tick);
// Adds those of one tick earlier.
void swell_read_before(struct swell *swell, const struct scene *scene, const struct layer_shape *shape,
                       uint64_t tick, struct truth *truth);
void swell_destroy(struct swell *swell);
