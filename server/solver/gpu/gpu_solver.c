#include "server/solver/gpu/gpu_solver.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/mem.h"
#include "server/solver/gpu/ripple.h"
#include "server/solver/gpu/swell_pass.h"

enum {
    GRIDS = 4, // three time levels, and as much as one for the obstacles
    DISPERSIVE_GRIDS = 3,
    READING_BYTES_PER_CELL = 16, // two time levels, each in a pixel buffer and unpacked
};

struct reading {
    struct sampling sampling; // with a factor of 0 once the water has changed
    struct readback readback;
    bool is_finished;
    float *heights;
};

struct gpu_solver {
    struct solver solver;
    struct egl *egl;
    struct ripple ripple;
    struct reading readings[2][2]; // by whether they are means, and whether they are of an earlier time
    struct grid means;
    struct swell_pass swell;
};

static int count_grids(bool disperses) {
    return disperses ? GRIDS + DISPERSIVE_GRIDS : GRIDS;
}

static int bytes_per_cell(const struct solver *solver, bool disperses) {
    return READING_BYTES_PER_CELL +
           (solver->info.is_software ? count_grids(disperses) * (int)sizeof(float) : 0);
}

static bool has_room(int columns, int rows, bool disperses) {
    return grid_has_room(columns, rows, count_grids(disperses));
}

// Forgets the readings, and gives the ripples to change.
static struct ripple *change(struct solver *solver) {
    struct gpu_solver *gpu = (struct gpu_solver *)solver;
    for (int are_means = 0; are_means < 2; are_means++) {
        gpu->readings[are_means][0].sampling.factor = gpu->readings[are_means][1].sampling.factor = 0;
    }
    return &gpu->ripple;
}

static void resize(struct solver *solver, int columns, int rows) {
    ripple_resize(change(solver), columns, rows);
}

static void set_stencil(struct solver *solver, const struct stencil *stencil) {
    ripple_set_stencil(change(solver), stencil);
}

static void set_medium(struct solver *solver, const uint8_t *medium) {
    struct ripple *ripple = change(solver);
    ripple_set_medium(ripple, medium);
    ripple_rehearse(ripple);
}

static void dent(struct solver *solver, const struct dent *dents, int count) {
    ripple_dent(change(solver), dents, count);
}

static void advance(struct solver *solver) {
    ripple_advance(change(solver));
}

static void flatten(struct solver *solver) {
    ripple_flatten(change(solver));
}

// Unless it has begun already.
static struct reading *begin_reading(struct gpu_solver *gpu, struct sampling sampling) {
    struct ripple *ripple = &gpu->ripple;
    struct reading *reading = &gpu->readings[sampling.factor > 1][sampling.back != 0];
    if (reading->sampling.factor == sampling.factor && reading->sampling.back == sampling.back) {
        return reading;
    }
    const struct grid *grid = sampling.back != 0 ? &ripple->before : &ripple->now;
    if (sampling.factor > 1) {
        grid_fit(&gpu->means, sampling_count(sampling, ripple->columns),
                 sampling_count(sampling, ripple->rows));
        ripple_shrink(ripple, sampling.factor, sampling.back, &gpu->means);
        grid = &gpu->means;
    }
    readback_begin(&reading->readback, grid);
    reading->sampling = sampling;
    reading->is_finished = false;
    return reading;
}

// A software rasteriser waits for its own threads as soon as a reading begins. Left alone, they work on while
// the caller does.
static bool can_read_early(const struct solver *solver) {
    return !solver->info.is_software;
}

static void prefetch(struct solver *solver, struct sampling sampling) {
    if (can_read_early(solver)) {
        begin_reading((struct gpu_solver *)solver, sampling);
    }
}

static struct truth read_heights(struct solver *solver, struct sampling sampling) {
    struct reading *reading = begin_reading((struct gpu_solver *)solver, sampling);
    const struct grid *grid = &reading->readback.grid;
    if (!reading->is_finished) {
        reading->heights = mem_resize(reading->heights, sizeof(float) * grid->columns * grid->rows);
        solver->spoiled |= !readback_finish(&reading->readback, reading->heights);
        reading->is_finished = true;
    }
    return (struct truth){.now = reading->heights, .stride = grid->columns};
}

static void prefetch_sines(struct solver *solver, const struct sines *sines,
                           const struct layer_shape *shape) {
    if (can_read_early(solver)) {
        swell_pass_begin(&((struct gpu_solver *)solver)->swell, sines, shape);
    }
}

static void sum_sines(struct solver *solver, const struct sines *sines, const struct layer_shape *shape,
                      float *heights) {
    struct swell_pass *swell = &((struct gpu_solver *)solver)->swell;
    swell_pass_begin(swell, sines, shape);
    readback_finish(&swell->readback, heights);
}

static void destroy(struct solver *solver) {
    struct gpu_solver *gpu = (struct gpu_solver *)solver;
    for (int are_means = 0; are_means < 2; are_means++) {
        for (int is_earlier = 0; is_earlier < 2; is_earlier++) {
            readback_destroy(&gpu->readings[are_means][is_earlier].readback);
            free(gpu->readings[are_means][is_earlier].heights);
        }
    }
    ripple_destroy(&gpu->ripple);
    grid_destroy(&gpu->means);
    swell_pass_destroy(&gpu->swell);
    egl_destroy(gpu->egl);
    free(gpu);
}

struct solver *gpu_solver_create(struct egl *egl, struct error *error) {
    struct gpu_solver *gpu = mem_alloc(1, sizeof *gpu);
    gpu->egl = egl;
    gpu->solver = (struct solver){.info = {.kind = SOLVER_GPU, .is_software = gl_is_software()},
                                  .bytes_per_cell = bytes_per_cell,
                                  .has_room = has_room,
                                  .resize = resize,
                                  .set_stencil = set_stencil,
                                  .set_medium = set_medium,
                                  .dent = dent,
                                  .advance = advance,
                                  .flatten = flatten,
                                  .prefetch = prefetch,
                                  .read = read_heights,
                                  .prefetch_sines = prefetch_sines,
                                  .sum_sines = sum_sines,
                                  .is_lost = gl_is_lost,
                                  .destroy = destroy};
    snprintf(gpu->solver.info.renderer, RENDERER_SIZE, "%s", (const char *)glGetString(GL_RENDERER));
    if (!ripple_init(&gpu->ripple, error) || !swell_pass_init(&gpu->swell, error)) {
        destroy(&gpu->solver);
        return NULL;
    }
    return &gpu->solver;
}
