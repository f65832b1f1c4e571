#include "server/solver/gpu/laplacian_pass.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/log.h"
#include "server/process/heartbeat.h"

enum {
    SMALL_LEVEL = 2000 // cells, up to which a second draw costs more than it saves
};

static GLuint compile(const struct laplacian_pass *pass, enum laplacian_variant variant) {
    static const char *const variants[LAPLACIAN_VARIANTS] = {
        [LAPLACIAN_OPEN] = "",
        [LAPLACIAN_MEDIUM] = "#define MEDIUM",
        [LAPLACIAN_RIM] = "#define MEDIUM\n#define RIM",
        [LAPLACIAN_WRAPPING_RIM] = "#define MEDIUM\n#define RIM\n#define WRAPS",
    };
    char defines[128];
    snprintf(defines, sizeof defines, "%s\n%s", pass->defines ? pass->defines : "", variants[variant]);
    struct error error;
    GLuint program = grid_program(pass->fragment, defines, &error);
    if (!program && !gl_is_lost()) {
        log_error("%s", error.message);
        _Exit(EXIT_FAILURE);
    }
    return program;
}

void laplacian_programs_destroy(struct laplacian_programs *programs) {
    for (int i = 0; i < LAPLACIAN_VARIANTS; i++) {
        glDeleteProgram(programs->variants[i]);
    }
    *programs = (struct laplacian_programs){0};
}

// Each sampler needs a unit of its own type, also when it goes unused.
void laplacian_pass_bind_medium(GLuint program, GLuint medium) {
    gl_set_texture(program, "medium_texture", UNIT_MEDIUM, medium);
    gl_set_int(program, "has_medium", medium != 0);
}

static void begin(const struct laplacian_pass *pass, GLuint program) {
    const struct stencil *stencil = pass->stencil;
    const struct grid *target = pass->target;
    float beside[SIDE_COUNT];
    float further[SIDE_COUNT];
    for (int side = 0; side < SIDE_COUNT; side++) {
        beside[side] = stencil->sides[side] == EDGE_REFLECT;
        if (pass->is_level && stencil->sides[side] == EDGE_FIXED) {
            beside[side] = -1;
        }
        further[side] = stencil->sides[side] == EDGE_ABSORB;
    }
    glUseProgram(program);
    gl_set_texture(program, "source", UNIT_SOURCE, pass->source->target.texture);
    laplacian_pass_bind_medium(program, pass->media[target->shift]);
    glUniform2i(glGetUniformLocation(program, "last"), target->columns - 1, target->rows - 1);
    gl_set_vec4s(program, "beside", 1, beside);
    gl_set_vec4s(program, "further", 1, further);
    glUniform2i(glGetUniformLocation(program, "wraps"), stencil->sides[SIDE_LEFT] == EDGE_WRAP,
                stencil->sides[SIDE_TOP] == EDGE_WRAP);
    const float own[] = {stencil->edge, stencil->corner, stencil->keep, stencil->pull};
    gl_set_vec4s(program, "step_weights", 1, pass->weights ? pass->weights : own);
    float across = 1.0F / (float)pass->source->target.width;
    float down = 1.0F / (float)pass->source->target.height;
    gl_set_vec4(program, "step_reach", across, down, (float)target->shift * across,
                (float)target->shift * down);
    if (pass->prepare) {
        pass->prepare(pass->user, program);
    }
}

static void draw_variant(struct laplacian_programs *programs, enum laplacian_variant variant,
                         const struct laplacian_pass *pass, const int *boxes, int count) {
    GLuint *program = &programs->variants[variant];
    bool is_new = !*program && !gl_is_lost();
    if (is_new) {
        *program = compile(pass, variant);
    }
    begin(pass, *program);
    grid_draw_boxes(pass->target, *program, boxes, count);
    if (is_new) { // one at a time, since all together may outlast the watchdog
        glFinish();
        heartbeat_beat();
    }
}

void laplacian_pass_draw(struct laplacian_programs *programs, const struct laplacian_pass *pass) {
    const int *sides = pass->stencil->sides;
    const int columns = pass->target->columns;
    const int rows = pass->target->rows;
    const int whole[4] = {0, 0, columns, rows};
    const int rim[SIDE_COUNT][4] = {
        {0, 0, 1, rows}, {columns - 1, 0, columns, rows}, {0, 0, columns, 1}, {0, rows - 1, columns, rows}};
    bool wraps = sides[SIDE_LEFT] == EDGE_WRAP || sides[SIDE_TOP] == EDGE_WRAP;
    enum laplacian_variant inner = pass->media[0] ? LAPLACIAN_MEDIUM : LAPLACIAN_OPEN;
    enum laplacian_variant outer = wraps ? LAPLACIAN_WRAPPING_RIM : LAPLACIAN_RIM;
    if (pass->is_level && columns * rows <= SMALL_LEVEL) {
        draw_variant(programs, outer, pass, whole, 1);
        return;
    }
    draw_variant(programs, inner, pass, whole, 1);
    draw_variant(programs, outer, pass, (const int *)rim, SIDE_COUNT);
}
