#include "server/grid.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/log.h"
#include "common/mem.h"
#include "protocol/wave.h"

extern const struct asset server_shaders[];

GLuint grid_program(const char *fragment, const char *defines, struct error *error) {
    char all[200];
    snprintf(all, sizeof all, "#define MAX_BOXES %d\n#define MAX_WAVES %d\n%s", GRID_MAX_BOXES, MAX_WAVES,
             defines ? defines : "");
    return gl_program(&(struct gl_program_spec){server_shaders, "boxes.vert", fragment, all}, error);
}

void grid_init(struct gl_target *grid, int columns, int rows) {
    struct gl_texture_spec spec = {.width = (columns + 3) / 4,
                                   .height = rows,
                                   .internal = GL_RGBA32F,
                                   .format = GL_RGBA,
                                   .type = GL_FLOAT};
    struct error error;
    if (!gl_target_init(grid, &spec, &error) && !gl_is_lost()) {
        log_error("%s: use a smaller grid", error.message);
        _Exit(1);
    }
    grid->width = spec.width;
    grid->height = spec.height;
}

void grid_draw_boxes(const struct gl_target *grid, GLuint program, const float *boxes, int count) {
    gl_target_bind(grid);
    gl_set_vec4s(program, "boxes", count, boxes);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, count);
}

void grid_draw(const struct gl_target *grid, GLuint program) {
    grid_draw_boxes(grid, program, (const float[]){0, 0, 1, 1}, 1);
}

static bool is_finite(const float *values, size_t count) {
    int bad = 0;
    for (size_t i = 0; i < count; i++) {
        bad |= !(fabsf(values[i]) <= FLT_MAX);
    }
    return !bad;
}

bool grid_read(const struct gl_target *grid, float **memory) {
    size_t count = (size_t)grid_stride(grid) * grid->height;
    *memory = mem_resize(*memory, count * sizeof(float));
    gl_target_bind(grid);
    glReadPixels(0, 0, grid->width, grid->height, GL_RGBA, GL_FLOAT, *memory);
    bool lost = gl_is_lost();
    bool good = !lost && is_finite(*memory, count);
    if (!good) {
        memset(*memory, 0, count * sizeof(float));
    }
    return good || lost;
}
