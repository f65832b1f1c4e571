// A grid of float32 heights on the GPU, four cells of a row to a texel (see shaders/packed.glsl).
// Like all GPU work in the server, this belongs to the tick thread.
#pragma once

#include "common/gl.h"

enum {
    GRID_MAX_BOXES = 16
};

// A fragment shader from server/shaders, to run with grid_draw. Returns 0 on failure.
GLuint grid_program(const char *fragment, const char *defines, struct error *error);
// Starts level. If the driver has no room, there is no way on: this says so and exits.
void grid_init(struct gl_target *grid, int columns, int rows);
// Runs the program in use over the whole grid.
void grid_draw(const struct gl_target *grid, GLuint program);
// Or over parts of it: left, top, right and bottom of each, from 0 to 1.
void grid_draw_boxes(const struct gl_target *grid, GLuint program, const float *boxes, int count);

// In values, for the memory that grid_read fills.
static inline int grid_stride(const struct gl_target *grid) {
    return 4 * grid->width;
}

// Resizes `*memory`, which may be NULL, to fit. Returns false, and zeroes it, if a value is not finite.
bool grid_read(const struct gl_target *grid, float **memory);
