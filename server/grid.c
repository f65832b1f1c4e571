#include "server/grid.h"

#include <stdio.h>
#include <stdlib.h>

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
    if (!gl_target_init(grid, &spec, &error)) {
        log_error("%s: use a smaller grid", error.message);
        _Exit(1);
    }
}

void grid_draw_boxes(const struct gl_target *grid, GLuint program, const float *boxes, int count) {
    gl_target_bind(grid);
    gl_set_vec4s(program, "boxes", count, boxes);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, count);
}

void grid_draw(const struct gl_target *grid, GLuint program) {
    grid_draw_boxes(grid, program, (const float[]){0, 0, 1, 1}, 1);
}

const float *grid_read(const struct gl_target *grid, float **memory) {
    *memory = mem_resize(*memory, sizeof(float) * grid_stride(grid) * grid->height);
    gl_target_bind(grid);
    glReadPixels(0, 0, grid->width, grid->height, GL_RGBA, GL_FLOAT, *memory);
    return *memory;
}
