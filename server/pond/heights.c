#include "server/pond/heights.h"

#include <string.h>

#include "protocol/formats/npy.h"
#include "protocol/predictor/swell_step.h"
#include "protocol/scene/measure.h"

// They end the file.
static float *values_of(const struct job *job, const struct layer_shape *grid) {
    return (float *)(job->result.data + job->result.size) - (size_t)grid->columns * grid->rows;
}

void heights_write(struct water *water, struct job *job) {
    const struct layer_shape *grid = &water->shape;
    const struct truth ripple = water_read(water);
    npy_write(ripple.now, grid->columns, grid->rows, ripple.stride, &job->result);
    float *sum = values_of(job, grid);
    if (job->heights == HEIGHTS_SWELL) {
        memset(sum, 0, sizeof *sum * grid->columns * grid->rows);
    }
    if (job->heights != HEIGHTS_RIPPLE && !heights_lack_swell(job)) {
        const float *swell = water_read_swell(water, grid, 0);
        for (int i = 0; i < grid->columns * grid->rows; i++) {
            sum[i] += swell[i];
        }
    }
}

bool heights_lack_swell(const struct job *job) {
    return job->kind == JOB_HEIGHTS && job->heights != HEIGHTS_RIPPLE && job->batch.role != ROLE_CONTROL;
}

void heights_add_swell(struct job *job, const struct scene *scene) {
    const struct layer_shape grid = measure_grid(&scene->settings);
    struct sines sines;
    swell_sines(scene, (double)job->tick, &sines);
    swell_step_add(&sines, &grid, values_of(job, &grid));
}
