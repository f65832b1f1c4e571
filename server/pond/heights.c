#include "server/pond/heights.h"

#include <string.h>

#include "protocol/formats/npy.h"
#include "protocol/scene/measure.h"

// They end the file.
static float *values_of(const struct job *job, const struct layer_shape *grid) {
    return (float *)(job->result.data + job->result.size) - (size_t)grid->columns * grid->rows;
}

void heights_write(struct water *water, struct job *job) {
    const struct layer_shape *grid = &water->shape;
    const struct truth ripple = ripple_read(&water->ripple);
    npy_write(ripple.now, grid->columns, grid->rows, ripple.stride, &job->result);
    float *sum = values_of(job, grid);
    if (job->heights == HEIGHTS_SWELL) {
        memset(sum, 0, sizeof *sum * grid->columns * grid->rows);
    }
    if (job->heights != HEIGHTS_RIPPLE && !heights_lack_swell(job)) {
        const float *swell = swell_read(&water->swell, &water->scene, grid, water->tick).now;
        for (int i = 0; i < grid->columns * grid->rows; i++) {
            sum[i] += swell[i];
        }
    }
}

bool heights_lack_swell(const struct job *job) {
    return job->kind == JOB_HEIGHTS && job->heights != HEIGHTS_RIPPLE && job->batch.role != ROLE_CONTROL;
}

static void add_to_row(const struct sine *sine, const struct layer_shape *grid, int row, float *sum) {
    const float turns = (float)ldexp((double)sine->phase, -64);
    const float y = ((float)row + 0.5F) * grid->cell - sine->y;
    for (int column = 0; column < grid->columns; column++) {
        float x = ((float)column + 0.5F) * grid->cell - sine->x;
        float distance = sine->is_radial ? sqrtf(x * x + y * y) : x * sine->along_x + y * sine->along_y;
        sum[column] += sine->amplitude * sine_of_turns(distance * sine->per_metre + turns);
    }
}

void heights_add_swell(struct job *job, const struct scene *scene) {
    const struct layer_shape grid = measure_grid(&scene->settings);
    struct sines sines;
    swell_sines(scene, job->tick, &sines);
    float *sum = values_of(job, &grid);
    for (int row = 0; row < grid.rows; row++, sum += grid.columns) {
        for (int i = 0; i < sines.count; i++) {
            add_to_row(&sines.all[i], &grid, row, sum);
        }
    }
}
