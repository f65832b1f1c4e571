// bench-step MODEL COLUMNS ROWS THREADS: milliseconds for one substep of the `cpu` solver, on cells of 5 mm
// in an oval pond; and for copying as many bytes as the substep must move.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/clock.h"
#include "common/mem.h"
#include "protocol/scene/model.h"
#include "protocol/scene/scene.h"
#include "server/solver/cpu/cpu_solver.h"
#include "server/solver/workers.h"

#define CELL 0.005
enum {
    REPEATS = 20,
    ROUNDS = 15
};

static void set_oval(struct solver *solver, int columns, int rows) {
    uint8_t *medium = mem_alloc(rows, columns);
    for (int y = 0; y < rows; y++) {
        for (int x = 0; x < columns; x++) {
            bool is_water = squared(2.0 * x / columns - 1) + squared(2.0 * y / rows - 1) < 1;
            medium[y * columns + x] = is_water ? MEDIUM_OPEN : MEDIUM_SOLID;
        }
    }
    solver->set_medium(solver, medium);
    free(medium);
}

static double time_steps(struct solver *solver) {
    double start = clock_now();
    for (int i = 0; i < REPEATS; i++) {
        solver->advance(solver);
    }
    return (clock_now() - start) * 1000 / REPEATS;
}

// A copy reads half the bytes that it moves, and writes the other half.
static double time_copies(uint8_t *memory, size_t moved) {
    size_t half = moved / 2;
    double start = clock_now();
    for (int i = 0; i < REPEATS; i++) {
        memcpy(memory + (i % 2 ? half : 0), memory + (i % 2 ? 0 : half), half);
        __asm__ volatile("" ::: "memory");
    }
    return (clock_now() - start) * 1000 / REPEATS;
}

int main(int argc, char **argv) {
    if (argc != 5) {
        return 2;
    }
    const bool is_water = strcmp(argv[1], "water") == 0;
    const int columns = (int)strtol(argv[2], NULL, 10);
    const int rows = (int)strtol(argv[3], NULL, 10);
    struct scene scene;
    scene_init(&scene);
    struct settings *settings = &scene.settings;
    settings->model = is_water ? MODEL_WATER : MODEL_WAVE;
    settings->grid[0] = columns;
    settings->grid[1] = rows;
    settings->size[0] = columns * CELL;
    settings->size[1] = rows * CELL;
    struct stencil stencil;
    struct error error;
    if (!model_stencil(settings, &stencil, &error)) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    struct bands *bands = workers_create((int)strtol(argv[4], NULL, 10));
    struct solver *solver = cpu_solver_create(bands);
    solver->resize(solver, columns, rows);
    solver->set_stencil(solver, &stencil);
    set_oval(solver, columns, rows);
    solver->dent(solver, &(struct dent){(float)columns / 2, (float)rows / 2, (float)rows, .depth = 0.01F}, 1);

    // Each cell has two floats and a byte of medium to read. `wave` writes one float, and `water` both.
    const size_t moved = (size_t)columns * rows * (is_water ? 17 : 13);
    uint8_t *memory = mem_alloc(moved, 1);
    double step = INFINITY;
    double copy = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        step = fmin(step, time_steps(solver) / stencil.substeps);
        copy = fmin(copy, time_copies(memory, moved));
    }
    printf("%.4f %.4f\n", step, copy);
    free(memory);
    solver->destroy(solver);
    workers_destroy(bands);
    return 0;
}
