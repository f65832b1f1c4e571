#include "server/water/swell.h"

#include <stdlib.h>

#include "common/mem.h"

void swell_forget(struct swell *swell) {
    swell->shape = (struct layer_shape){0};
}

static bool holds(const struct swell *swell, const struct layer_shape *shape, double tick) {
    return swell->tick == tick && layer_same_place(&swell->shape, shape);
}

void swell_prefetch(const struct swell *swell, struct solver *solver, const struct scene *scene,
                    const struct layer_shape *shape, double tick) {
    if (solver->prefetch_sines && !holds(swell, shape, tick)) {
        struct sines sines;
        swell_sines(scene, tick, &sines);
        solver->prefetch_sines(solver, &sines, shape);
    }
}

const float *swell_read(struct swell *swell, struct solver *solver, const struct scene *scene,
                        const struct layer_shape *shape, double tick) {
    if (holds(swell, shape, tick)) {
        return swell->heights;
    }
    swell->tick = tick;
    swell->shape = *shape;
    swell->heights = mem_resize(swell->heights, sizeof(float) * shape->columns * shape->rows);
    struct sines sines;
    swell_sines(scene, tick, &sines);
    solver->sum_sines(solver, &sines, shape, swell->heights);
    return swell->heights;
}

void swell_destroy(struct swell *swell) {
    free(swell->heights);
}
