#include "server/solver/cpu/cpu_solver.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/mem.h"
#include "protocol/predictor/kernel.h"
#include "protocol/predictor/predictor.h"
#include "protocol/predictor/swell_step.h"
#include "protocol/predictor/water_step.h"
#include "server/process/heartbeat.h"
#include "server/solver/cpu/means.h"
#include "server/solver/workers.h"

enum {
    BYTES_PER_CELL = 10,           // two time levels, the medium and its links
    DISPERSIVE_BYTES_PER_CELL = 8, // the Laplacian and the pyramid
};

// In metres. The Laplacian of a long, low ripple is far smaller than its height, and must still count.
static const struct height_range range = {.least = 0x1p-50F, .most = HEIGHT_LIMIT};

struct cpu_solver {
    struct solver solver;
    struct layer layer;
    enum {
        TICK_DONE,
        TICK_OWED, // put off, in case a helper can do it while the caller predicts
        TICK_HANDED_OVER,
    } tick;
    struct buffer means[2]; // now, and earlier
};

static void take_substeps(const void *user, __attribute__((unused)) int first,
                          __attribute__((unused)) int end) {
    struct layer *layer = (struct layer *)user;
    for (int substep = 0; substep < layer->stencil.substeps; substep++) {
        predictor_substep(layer);
        heartbeat_beat();
    }
}

// Once it has had its last tick.
static struct layer *layer_of(struct solver *solver) {
    struct cpu_solver *cpu = (struct cpu_solver *)solver;
    if (cpu->tick == TICK_OWED) {
        take_substeps(&cpu->layer, 0, 1);
    } else if (cpu->tick == TICK_HANDED_OVER) {
        workers_finish(cpu->layer.bands);
    }
    cpu->tick = TICK_DONE;
    return &cpu->layer;
}

static int bytes_per_cell(__attribute__((unused)) const struct solver *solver, bool disperses) {
    return disperses ? BYTES_PER_CELL + DISPERSIVE_BYTES_PER_CELL : BYTES_PER_CELL;
}

static void resize(struct solver *solver, int columns, int rows) {
    struct layer *layer = layer_of(solver);
    layer_reshape(layer, &(struct layer_shape){columns, rows, .unit = 1});
    layer->range = range;
}

// Makes a new earlier level, for substeps `ratio` times as long.
static void retime(struct layer *layer, float ratio) {
    for (int y = 0; y < layer->shape.rows; y++) {
        const float *now = layer->now + y * layer->stride;
        float *before = layer->before + y * layer->stride;
        for (int x = 0; x < layer->shape.columns; x++) {
            before[x] = layer_limit(now[x] - ratio * (now[x] - before[x]), range);
        }
    }
}

static void set_stencil(struct solver *solver, const struct stencil *stencil) {
    struct layer *layer = layer_of(solver);
    if (layer->stencil.substeps && layer->stencil.substeps != stencil->substeps) {
        retime(layer, (float)layer->stencil.substeps / (float)stencil->substeps);
    }
    layer_set_stencil(layer, stencil);
}

static void set_medium(struct solver *solver, const uint8_t *medium) {
    struct layer *layer = layer_of(solver);
    layer_set_medium(layer, medium);
    if (layer->stencil.dispersion.levels) {
        water_step_prepare(layer);
    }
}

static void dent(struct solver *solver, const struct dent *dents, int count) {
    for (int i = 0; i < count; i++) {
        dent_apply(&dents[i], layer_of(solver));
        heartbeat_beat();
    }
}

static void advance(struct solver *solver) {
    layer_of(solver); // which takes any tick that is still owed
    ((struct cpu_solver *)solver)->tick = TICK_OWED;
}

static void prefetch(struct solver *solver, __attribute__((unused)) struct sampling sampling) {
    struct cpu_solver *cpu = (struct cpu_solver *)solver;
    struct layer *layer = &cpu->layer;
    if (cpu->tick == TICK_OWED &&
        workers_hand_over(layer->bands, take_substeps, layer, (int)layer_cells(layer))) {
        cpu->tick = TICK_HANDED_OVER;
    }
}

static void flatten(struct solver *solver) {
    layer_flatten(layer_of(solver));
}

static struct truth read_heights(struct solver *solver, struct sampling sampling) {
    struct cpu_solver *cpu = (struct cpu_solver *)solver;
    const struct layer *layer = layer_of(solver);
    bool is_earlier = sampling.back != 0;
    if (sampling.factor == 1) {
        return (struct truth){.now = is_earlier ? layer->before : layer->now, .stride = layer->stride};
    }
    int columns = sampling_count(sampling, layer->shape.columns);
    int rows = sampling_count(sampling, layer->shape.rows);
    cpu->means[is_earlier].size = 0;
    float *means = (float *)buffer_extend(&cpu->means[is_earlier], sizeof *means * columns * rows);
    means_take(layer, sampling, means);
    return (struct truth){.now = means, .stride = columns};
}

static void sum_sines(__attribute__((unused)) struct solver *solver, const struct sines *sines,
                      const struct layer_shape *shape, float *heights) {
    memset(heights, 0, sizeof *heights * shape->columns * shape->rows);
    swell_step_add(sines, shape, heights);
}

static void destroy(struct solver *solver) {
    struct cpu_solver *cpu = (struct cpu_solver *)solver;
    layer_destroy(layer_of(solver));
    buffer_destroy(&cpu->means[0]);
    buffer_destroy(&cpu->means[1]);
    free(cpu);
}

struct solver *cpu_solver_create(struct bands *bands) {
    struct cpu_solver *cpu = mem_alloc(1, sizeof *cpu);
    cpu->layer.bands = bands;
    cpu->solver = (struct solver){.info = {.kind = SOLVER_CPU, .is_software = true},
                                  .bytes_per_cell = bytes_per_cell,
                                  .resize = resize,
                                  .set_stencil = set_stencil,
                                  .set_medium = set_medium,
                                  .dent = dent,
                                  .advance = advance,
                                  .flatten = flatten,
                                  .prefetch = prefetch,
                                  .read = read_heights,
                                  .sum_sines = sum_sines,
                                  .destroy = destroy};
    snprintf(cpu->solver.info.renderer, RENDERER_SIZE, "CPU (%s)", kernel_in_use()->name);
    return &cpu->solver;
}
