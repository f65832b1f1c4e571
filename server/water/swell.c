#include "server/water/swell.h"

#include <stdlib.h>

#include "common/mem.h"

void swell_forget(struct swell *swell) {
    swell->shape = (struct layer_shape){0};
}

const float *swell_read(struct swell *swell, struct solver *solver, const struct scene *scene,
                        const struct layer_shape *shape, double tick) {
    if (swell->tick == tick && layer_same_grid(&swell->shape, shape) && swell->shape.left == shape->left) {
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
