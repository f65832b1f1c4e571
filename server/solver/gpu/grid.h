// A grid of float32 heights on the GPU, four cells to a texel (see shaders/packed.glsl).
// Like all GPU work in the server, this belongs to the tick thread.
#pragma once

#include "common/gl/gl.h"

enum {
    GRID_MAX_BOXES = 16
};

// Zero-initialise.
struct grid {
    struct gl_target target;
    int columns, rows, shift;
};

// A fragment shader from server/solver/gpu/shaders, to run with grid_draw. Returns 0 on failure.
GLuint grid_program(const char *fragment, const char *defines, struct error *error);
// Makes it this size and level, unless it is that size. If the driver has no room, there is no way on:
// this says so and exits.
void grid_fit(struct grid *grid, int columns, int rows);
// Whether the driver has room for that many more grids of this size.
bool grid_has_room(int columns, int rows, int count);
void grid_swap(struct grid *a, struct grid *b);
void grid_destroy(struct grid *grid);
// Runs the program in use over the whole grid.
void grid_draw(const struct grid *grid, GLuint program);
// Or over the texels that hold some boxes of cells: left, top, right and bottom, the last two exclusive.
void grid_draw_boxes(const struct grid *grid, GLuint program, const int *boxes, int count);

// Where a cell lies among the values of a texture of this size, with its grid's shift added to `x` and `y`.
static inline int grid_lane(const struct gl_target *size, int x, int y) {
    return 4 * (y / 2 * size->width + x / 2) + y % 2 * 2 + x % 2;
}
