#include "server/water/swell.h"

#include <stdlib.h>

#include "common/maths.h"

bool swell_init(struct swell *swell, struct error *error) {
    swell->program = grid_program("swell.frag", NULL, error);
    return swell->program != 0;
}

void swell_forget(struct swell *swell) {
    swell->readings[0].shape = swell->readings[1].shape = (struct layer_shape){0};
}

// Every feed asks for the same, so the last answer is kept.
static const float *compute(struct swell *swell, const struct scene *scene, const struct layer_shape *shape,
                            double tick, struct swell_reading *reading) {
    if (reading->tick == tick && layer_same_grid(&reading->shape, shape) &&
        reading->shape.left == shape->left) {
        return reading->memory.heights;
    }
    reading->tick = tick;
    reading->shape = *shape;
    struct wave_uniform waves[MAX_WAVES];
    int count = 0;
    double time = paced_clock_read(&scene->wave_clock, tick, TICK_RATE);
    const struct wave *wave;
    for (int cursor = 0; (wave = swell_next_wave(scene, &cursor));) {
        waves[count] = wave_at(wave, scene->settings.size[0], scene->settings.size[1], time);
        waves[count++].amplitude *= (float)scene->settings.wave_height;
    }
    grid_fit(&swell->grid, shape->columns, shape->rows);
    glUseProgram(swell->program);
    gl_set_vec4(swell->program, "placing", shape->left, shape->top, shape->cell, 0);
    gl_set_int(swell->program, "count", count);
    gl_set_vec4s(swell->program, "waves", 2 * count, (const float *)waves);
    grid_draw(&swell->grid, swell->program);
    grid_read(&swell->grid, &reading->memory);
    return reading->memory.heights;
}

struct truth swell_read(struct swell *swell, const struct scene *scene, const struct layer_shape *shape,
                        uint64_t tick) {
    const float *now = compute(swell, scene, shape, (double)tick, &swell->readings[0]);
    return (struct truth){.now = now, .stride = shape->columns};
}

void swell_read_before(struct swell *swell, const struct scene *scene, const struct layer_shape *shape,
                       uint64_t tick, struct truth *truth) {
    truth->before = compute(swell, scene, shape, (double)tick - 1, &swell->readings[1]);
}

void swell_destroy(struct swell *swell) {
    glDeleteProgram(swell->program);
    grid_destroy(&swell->grid);
    grid_reading_destroy(&swell->readings[0].memory);
    grid_reading_destroy(&swell->readings[1].memory);
}
