#include "server/solver/gpu/grid.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/log.h"
#include "common/mem.h"
#include "server/solver/solver.h"

extern const struct asset server_shaders[];

GLuint grid_program(const char *fragment, const char *defines, struct error *error) {
    char all[200];
    snprintf(all, sizeof all, "#define MAX_BOXES %d\n#define MAX_WAVES %d\n#define HEIGHT_LIMIT %.1f\n%s",
             GRID_MAX_BOXES, MAX_SINES, HEIGHT_LIMIT, defines ? defines : "");
    return gl_program(&(struct gl_program_spec){server_shaders, "boxes.vert", fragment, all}, error);
}

static struct gl_texture_spec texture_for(int columns, int rows) {
    return (struct gl_texture_spec){columns / 2 + 1, rows / 2 + 1, GL_RGBA32F, GL_RGBA, .type = GL_FLOAT};
}

bool grid_has_room(int columns, int rows, int count) {
    if (gl_is_lost()) {
        return true; // which says nothing of the next context
    }
    struct gl_texture_spec spec = texture_for(columns, rows);
    struct gl_target *targets = mem_alloc(count, sizeof *targets);
    bool ok = true;
    for (int i = 0; ok && i < count; i++) {
        ok = gl_target_init(&targets[i], &spec, &(struct error){0});
    }
    glFinish(); // since drivers put off finding the memory
    ok = !gl_forgive_lack_of_memory() && ok;
    for (int i = 0; i < count; i++) {
        gl_target_destroy(&targets[i]);
    }
    free(targets);
    return ok;
}

void grid_fit(struct grid *grid, int columns, int rows) {
    if (grid->columns == columns && grid->rows == rows) {
        return;
    }
    struct gl_texture_spec spec = texture_for(columns, rows);
    struct error error;
    if (!gl_target_init(&grid->target, &spec, &error) && !gl_is_lost()) {
        log_error("%s: use a smaller grid", error.message);
        _Exit(1);
    }
    *grid = (struct grid){grid->target, columns, rows, 0};
    grid->target.width = spec.width; // also if the context was lost
    grid->target.height = spec.height;
}

void grid_swap(struct grid *a, struct grid *b) {
    struct grid held = *a;
    *a = *b;
    *b = held;
}

void grid_destroy(struct grid *grid) {
    gl_target_destroy(&grid->target);
    *grid = (struct grid){0};
}

void grid_draw_boxes(const struct grid *grid, GLuint program, const int *boxes, int count) {
    float shares[4 * GRID_MAX_BOXES];
    for (int i = 0; i < 4 * count; i++) {
        int texel = (boxes[i] + grid->shift + i % 4 / 2) / 2;
        shares[i] = (float)texel / (float)(i % 2 ? grid->target.height : grid->target.width);
    }
    gl_target_bind(&grid->target);
    gl_set_int(program, "shift", grid->shift);
    gl_set_vec4s(program, "boxes", count, shares);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, count);
}

void grid_draw(const struct grid *grid, GLuint program) {
    grid_draw_boxes(grid, program, (const int[]){0, 0, grid->columns, grid->rows}, 1);
}
