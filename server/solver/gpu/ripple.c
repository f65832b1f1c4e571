#include "server/solver/gpu/ripple.h"

#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"
#include "server/process/heartbeat.h"

bool ripple_init(struct ripple *ripple, struct error *error) {
    return (ripple->dent_program = grid_program("dent.frag", NULL, error)) &&
           (ripple->shrink_program = grid_program("shrink.frag", NULL, error)) &&
           (ripple->retime_program = grid_program("retime.frag", NULL, error));
}

void ripple_resize(struct ripple *ripple, int columns, int rows) {
    ripple->columns = columns;
    ripple->rows = rows;
    grid_fit(&ripple->now, columns, rows);
    grid_fit(&ripple->before, columns, rows);
    grid_fit(&ripple->spare, columns, rows);
}

// Puts a program in use on both time levels.
static void begin_pass(const struct ripple *ripple, GLuint program) {
    glUseProgram(program);
    gl_set_texture(program, "now_texture", UNIT_SOURCE, ripple->now.target.texture);
    gl_set_texture(program, "before_texture", UNIT_OWN, ripple->before.target.texture);
    gl_set_int(program, "now_shift", ripple->now.shift);
    gl_set_int(program, "before_shift", ripple->before.shift);
    laplacian_pass_bind_medium(program, 0);
    glUniform2i(glGetUniformLocation(program, "last"), ripple->columns - 1, ripple->rows - 1);
}

void ripple_set_stencil(struct ripple *ripple, const struct stencil *stencil) {
    // A plain step draws each level at the other shift than the last. A step of `water` comes back to the
    // same.
    bool disperses = stencil->dispersion.levels > 0;
    if (disperses ? ripple->now.shift || ripple->before.shift : ripple->now.shift == ripple->before.shift) {
        ripple_flatten(ripple);
        ripple->now.shift = 0;
        ripple->before.shift = disperses ? 0 : 1;
    } else if (ripple->stencil.substeps && ripple->stencil.substeps != stencil->substeps) {
        ripple->spare.shift = ripple->before.shift;
        begin_pass(ripple, ripple->retime_program);
        gl_set_float(ripple->retime_program, "ratio",
                     (float)ripple->stencil.substeps / (float)stencil->substeps);
        grid_draw(&ripple->spare, ripple->retime_program);
        grid_swap(&ripple->before, &ripple->spare);
    }
    ripple->stencil = *stencil;
}

// Every fragment adds up all the dents of the run, so it does no harm where their boxes overlap.
// With no dents, this levels the solid cells.
static void dent_run(struct ripple *ripple, const struct dent *dents, int count) {
    GLuint program = ripple->dent_program;
    float shapes[GRID_MAX_BOXES][8];
    int boxes[GRID_MAX_BOXES][4];
    int area = 0;
    for (int i = 0; i < count; i++) {
        const struct dent *dent = &dents[i];
        memcpy(shapes[i],
               (float[8]){dent->x, dent->y, 1 / dent->radius, dent->depth, dent->along_x, dent->along_y,
                          dent->length},
               sizeof shapes[i]);
        struct dent_box box = dent_box(dent, ripple->columns, ripple->rows);
        memcpy(boxes[i], (int[]){box.left, box.top, box.right, box.bottom}, sizeof boxes[i]);
        area += (box.right - box.left) * (box.bottom - box.top);
    }
    glUseProgram(program);
    gl_set_vec4s(program, "dents", 2 * count, (const float *)shapes);
    struct grid *levels[] = {&ripple->now, &ripple->before};
    for (int i = 0; i < 2; i++) {
        ripple->spare.shift = levels[i]->shift;
        laplacian_pass_bind_medium(program, ripple->media[levels[i]->shift]);
        gl_set_int(program, "count", count);
        gl_set_texture(program, "source", UNIT_SOURCE, levels[i]->target.texture);
        if (!count || 2 * area > ripple->columns * ripple->rows) {
            grid_draw(&ripple->spare, program);
            grid_swap(levels[i], &ripple->spare);
        } else {
            grid_draw_boxes(&ripple->spare, program, (const int *)boxes, count);
            gl_set_int(program, "count", 0); // which makes it a copy
            gl_set_texture(program, "source", UNIT_SOURCE, ripple->spare.target.texture);
            grid_draw_boxes(levels[i], program, (const int *)boxes, count);
        }
    }
}

static GLuint pack_medium(const struct ripple *ripple, const uint8_t *medium, const uint8_t *links,
                          int shift) {
    const struct gl_target *size = &ripple->now.target;
    uint16_t *texels = mem_alloc((size_t)size->width * size->height, 4 * sizeof *texels);
    for (int y = shift, at = 0; y < ripple->rows + shift; y++) {
        for (int x = shift; x < ripple->columns + shift; x++, at++) {
            texels[grid_lane(size, x, y)] = (uint16_t)(medium[at] | links[at] << 8);
        }
    }
    GLuint texture = gl_texture(&(struct gl_texture_spec){
        size->width, size->height, GL_RGBA16UI, GL_RGBA_INTEGER, GL_UNSIGNED_SHORT, .pixels = texels});
    free(texels);
    return texture;
}

void ripple_set_medium(struct ripple *ripple, const uint8_t *medium) {
    dispersive_prepare(&ripple->dispersive, &ripple->stencil, medium, ripple->columns, ripple->rows);
    glDeleteTextures(2, ripple->media);
    ripple->media[0] = ripple->media[1] = 0;
    if (!medium) {
        return;
    }
    uint8_t *links = mem_alloc(ripple->rows, ripple->columns);
    stencil_count_links(&ripple->stencil, medium, ripple->columns, ripple->rows, links);
    for (int shift = 0; shift < 2; shift++) {
        ripple->media[shift] = pack_medium(ripple, medium, links, shift);
    }
    free(links);
    dent_run(ripple, NULL, 0);
}

void ripple_dent(struct ripple *ripple, const struct dent *dents, int count) {
    for (int first = 0; first < count; first += GRID_MAX_BOXES) {
        dent_run(ripple, dents + first, min_int(count - first, GRID_MAX_BOXES));
        heartbeat_beat();
    }
}

static void prepare_step(const void *user, GLuint program) {
    const struct ripple *ripple = user;
    float drags[SIDE_COUNT];
    for (int side = 0; side < SIDE_COUNT; side++) {
        drags[side] = ripple->stencil.sides[side] == EDGE_ABSORB ? ripple->stencil.courant : 0;
    }
    gl_set_vec4s(program, "drags", 1, drags);
    gl_set_texture(program, "before_texture", UNIT_OWN, ripple->before.target.texture);
}

static void draw_plain_substep(struct ripple *ripple) {
    ripple->spare.shift = ripple->before.shift;
    laplacian_pass_draw(&ripple->step_programs, &(struct laplacian_pass){.fragment = "step.frag",
                                                                         .stencil = &ripple->stencil,
                                                                         .source = &ripple->now,
                                                                         .target = &ripple->spare,
                                                                         .media = ripple->media,
                                                                         .prepare = prepare_step,
                                                                         .user = ripple});
}

// Into the spare grids, so that the water is not yet changed.
static void draw_substep(struct ripple *ripple) {
    if (ripple->stencil.dispersion.levels) {
        dispersive_draw(&ripple->dispersive, &(struct dispersive_step){.stencil = &ripple->stencil,
                                                                       .media = ripple->media,
                                                                       .now = &ripple->now,
                                                                       .before = &ripple->before,
                                                                       .next = &ripple->spare});
    } else {
        draw_plain_substep(ripple);
    }
}

void ripple_rehearse(struct ripple *ripple) {
    draw_substep(ripple);
}

void ripple_advance(struct ripple *ripple) {
    for (int substep = 0; substep < ripple->stencil.substeps; substep++) {
        draw_substep(ripple);
        if (ripple->stencil.dispersion.levels) {
            grid_swap(&ripple->before, &ripple->dispersive.earlier);
        } else {
            grid_swap(&ripple->before, &ripple->now);
        }
        grid_swap(&ripple->now, &ripple->spare);
        heartbeat_beat();
    }
    glFlush();
}

void ripple_flatten(struct ripple *ripple) {
    gl_target_clear(&ripple->now.target);
    gl_target_clear(&ripple->before.target);
}

void ripple_shrink(struct ripple *ripple, int factor, float back, const struct grid *grid) {
    GLuint program = ripple->shrink_program;
    begin_pass(ripple, program);
    gl_set_int(program, "factor", factor);
    gl_set_float(program, "back", back);
    grid_draw(grid, program);
}

void ripple_destroy(struct ripple *ripple) {
    grid_destroy(&ripple->now);
    grid_destroy(&ripple->before);
    grid_destroy(&ripple->spare);
    glDeleteTextures(2, ripple->media);
    laplacian_programs_destroy(&ripple->step_programs);
    dispersive_destroy(&ripple->dispersive);
    glDeleteProgram(ripple->dent_program);
    glDeleteProgram(ripple->retime_program);
    glDeleteProgram(ripple->shrink_program);
}
