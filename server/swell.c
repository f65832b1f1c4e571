#include "server/swell.h"

#include <stdlib.h>

#include "common/maths.h"

bool swell_init(struct swell *swell, struct error *error) {
    swell->program = grid_program("swell.frag", NULL, error);
    return swell->program != 0;
}

static const float *compute(struct swell *swell, const struct scene *scene, const struct layer_shape *shape,
                            double tick, float **memory) {
    struct wave_uniform waves[MAX_WAVES];
    int count = 0;
    double time = paced_clock_read(&scene->wave_clock, tick, TICK_RATE);
    const struct wave *wave;
    for (int cursor = 0; (wave = swell_next_wave(scene, &cursor));) {
        waves[count] = wave_at(wave, scene->settings.size[0], scene->settings.size[1], time);
        waves[count++].amplitude *= (float)scene->settings.wave_height;
    }
    if (swell->grid.width != (shape->columns + 3) / 4 || swell->grid.height != shape->rows) {
        grid_init(&swell->grid, shape->columns, shape->rows);
    }
    glUseProgram(swell->program);
    gl_set_vec4(swell->program, "placing", shape->left, shape->top, shape->cell, 0);
    gl_set_int(swell->program, "count", count);
    gl_set_vec4s(swell->program, "waves", 2 * count, (const float *)waves);
    grid_draw(&swell->grid, swell->program);
    return grid_read(&swell->grid, memory);
}

struct truth swell_read(struct swell *swell, const struct scene *scene, const struct layer_shape *shape,
                        uint64_t tick) {
    const float *now = compute(swell, scene, shape, (double)tick, &swell->memory[0]);
    return (struct truth){.now = now, .stride = grid_stride(&swell->grid)};
}

void swell_read_before(struct swell *swell, const struct scene *scene, const struct layer_shape *shape,
                       uint64_t tick, struct truth *truth) {
    truth->before = compute(swell, scene, shape, (double)tick - 1, &swell->memory[1]);
}

void swell_destroy(struct swell *swell) {
    glDeleteProgram(swell->program);
    gl_target_destroy(&swell->grid);
    free(swell->memory[0]);
    free(swell->memory[1]);
}
