#include "server/ripple.h"

#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"

bool ripple_init(struct ripple *ripple, struct error *error) {
    return (ripple->step_program = grid_program("step.frag", NULL, error)) &&
           (ripple->rough_step_program = grid_program("step.frag", "#define ROUGH", error)) &&
           (ripple->dent_program = grid_program("dent.frag", NULL, error)) &&
           (ripple->shrink_program = grid_program("shrink.frag", NULL, error)) &&
           (ripple->retime_program = grid_program("retime.frag", NULL, error));
}

void ripple_resize(struct ripple *ripple, int columns, int rows) {
    ripple->columns = columns;
    ripple->rows = rows;
    ripple->now_is_read = ripple->before_is_read = false;
    grid_init(&ripple->now, columns, rows);
    grid_init(&ripple->before, columns, rows);
    grid_init(&ripple->spare, columns, rows);
}

static void swap(struct gl_target *a, struct gl_target *b) {
    struct gl_target held = *a;
    *a = *b;
    *b = held;
}

// Runs the program in use on both levels, and puts its result in place of the earlier one.
static void replace_before(struct ripple *ripple, GLuint program) {
    gl_set_texture(program, "now_texture", 0, ripple->now.texture);
    gl_set_texture(program, "before_texture", 1, ripple->before.texture);
    grid_draw(&ripple->spare, program);
    swap(&ripple->before, &ripple->spare);
    ripple->before_is_read = false;
}

void ripple_set_stencil(struct ripple *ripple, const struct stencil *stencil) {
    if (ripple->stencil.substeps && ripple->stencil.substeps != stencil->substeps) {
        glUseProgram(ripple->retime_program);
        gl_set_float(ripple->retime_program, "ratio",
                     (float)ripple->stencil.substeps / (float)stencil->substeps);
        replace_before(ripple, ripple->retime_program);
    }
    ripple->stencil = *stencil;
}

// Each sampler needs a unit of its own type, also when it goes unused.
static void bind_medium(const struct ripple *ripple, GLuint program) {
    gl_set_texture(program, "medium_texture", 2, ripple->medium_texture);
    gl_set_int(program, "has_medium", ripple->medium_texture != 0);
}

// Every fragment adds up all the dents of the run, so it does no harm where their boxes overlap.
// With no dents, this levels the solid cells.
static void dent_run(struct ripple *ripple, const struct dent *dents, int count) {
    GLuint program = ripple->dent_program;
    ripple->now_is_read = ripple->before_is_read = false;
    float shapes[GRID_MAX_BOXES][8];
    float boxes[GRID_MAX_BOXES][4];
    float area = 0;
    for (int i = 0; i < count; i++) {
        const struct dent *dent = &dents[i];
        memcpy(shapes[i],
               (float[8]){dent->x, dent->y, 1 / dent->radius, dent->depth, dent->along_x, dent->along_y,
                          dent->length},
               sizeof shapes[i]);
        struct dent_box box = dent_box(dent, ripple->columns, ripple->rows);
        boxes[i][0] = floorf((float)box.left / 4) / (float)ripple->now.width;
        boxes[i][1] = (float)box.top / (float)ripple->rows;
        boxes[i][2] = ceilf((float)box.right / 4) / (float)ripple->now.width;
        boxes[i][3] = (float)box.bottom / (float)ripple->rows;
        area += (boxes[i][2] - boxes[i][0]) * (boxes[i][3] - boxes[i][1]);
    }
    glUseProgram(program);
    bind_medium(ripple, program);
    gl_set_vec4s(program, "dents", 2 * count, (const float *)shapes);
    struct gl_target *levels[] = {&ripple->now, &ripple->before};
    for (int i = 0; i < 2; i++) {
        gl_set_int(program, "count", count);
        gl_set_texture(program, "source", 0, levels[i]->texture);
        if (!count || area > 0.5F) {
            grid_draw(&ripple->spare, program);
            swap(levels[i], &ripple->spare);
        } else {
            grid_draw_boxes(&ripple->spare, program, (const float *)boxes, count);
            gl_set_int(program, "count", 0); // which makes it a copy
            gl_set_texture(program, "source", 0, ripple->spare.texture);
            grid_draw_boxes(levels[i], program, (const float *)boxes, count);
        }
    }
}

void ripple_set_medium(struct ripple *ripple, const uint8_t *medium) {
    glDeleteTextures(1, &ripple->medium_texture);
    ripple->medium_texture = 0;
    if (!medium) {
        return;
    }
    int stride = grid_stride(&ripple->now);
    uint8_t *links = mem_alloc(ripple->rows, ripple->columns);
    uint16_t *texels = mem_alloc(ripple->rows, stride * sizeof *texels);
    stencil_count_links(&ripple->stencil, medium, ripple->columns, ripple->rows, links);
    for (int y = 0, at = 0; y < ripple->rows; y++) {
        for (int x = 0; x < ripple->columns; x++, at++) {
            texels[y * stride + x] = (uint16_t)(medium[at] | links[at] << 8);
        }
    }
    ripple->medium_texture = gl_texture(&(struct gl_texture_spec){
        ripple->now.width, ripple->rows, GL_RGBA16UI, GL_RGBA_INTEGER, GL_UNSIGNED_SHORT, .pixels = texels});
    free(texels);
    free(links);
    dent_run(ripple, NULL, 0);
}

void ripple_dent(struct ripple *ripple, const struct dent *dents, int count) {
    for (int first = 0; first < count; first += GRID_MAX_BOXES) {
        dent_run(ripple, dents + first, min_int(count - first, GRID_MAX_BOXES));
    }
}

void ripple_advance(struct ripple *ripple) {
    const struct stencil *stencil = &ripple->stencil;
    ripple->now_is_read = ripple->before_is_read = false;
    GLint ghosts[SIDE_COUNT];
    float drags[SIDE_COUNT];
    bool rough = ripple->medium_texture != 0;
    for (int side = 0; side < SIDE_COUNT; side++) {
        ghosts[side] = stencil_ghost(stencil, side, ripple->columns, ripple->rows);
        drags[side] = stencil->sides[side] == EDGE_ABSORB ? stencil->courant : 0;
        rough |= stencil->sides[side] == EDGE_ABSORB;
    }
    GLuint program = rough ? ripple->rough_step_program : ripple->step_program;
    glUseProgram(program);
    bind_medium(ripple, program);
    gl_set_vec4s(program, "drags", 1, drags);
    gl_set_vec4(program, "weights", stencil->edge, stencil->corner, stencil->keep, stencil->pull);
    glUniform2i(glGetUniformLocation(program, "last"), ripple->columns - 1, ripple->rows - 1);
    glUniform4iv(glGetUniformLocation(program, "ghosts"), 1, ghosts);
    for (int substep = 0; substep < stencil->substeps; substep++) {
        replace_before(ripple, program);
        swap(&ripple->now, &ripple->before);
    }
    glFlush();
}

void ripple_flatten(struct ripple *ripple) {
    gl_target_clear(&ripple->now);
    gl_target_clear(&ripple->before);
    ripple->now_is_read = ripple->before_is_read = false;
}

struct truth ripple_read(struct ripple *ripple) {
    if (!ripple->now_is_read) {
        ripple->spoiled |= !grid_read(&ripple->now, &ripple->now_memory);
        ripple->now_is_read = true;
    }
    return (struct truth){.now = ripple->now_memory, .stride = grid_stride(&ripple->now)};
}

void ripple_read_before(struct ripple *ripple, struct truth *truth) {
    if (!ripple->before_is_read) {
        ripple->spoiled |= !grid_read(&ripple->before, &ripple->before_memory);
        ripple->before_is_read = true;
    }
    truth->before = ripple->before_memory;
}

void ripple_shrink(const struct ripple *ripple, int factor, float back, const struct gl_target *grid) {
    GLuint program = ripple->shrink_program;
    glUseProgram(program);
    gl_set_texture(program, "now_texture", 0, ripple->now.texture);
    gl_set_texture(program, "before_texture", 1, ripple->before.texture);
    gl_set_int(program, "factor", factor);
    gl_set_float(program, "back", back);
    glUniform2i(glGetUniformLocation(program, "last"), ripple->columns - 1, ripple->rows - 1);
    grid_draw(grid, program);
}

void ripple_destroy(struct ripple *ripple) {
    gl_target_destroy(&ripple->now);
    gl_target_destroy(&ripple->before);
    gl_target_destroy(&ripple->spare);
    glDeleteTextures(1, &ripple->medium_texture);
    glDeleteProgram(ripple->step_program);
    glDeleteProgram(ripple->rough_step_program);
    glDeleteProgram(ripple->dent_program);
    glDeleteProgram(ripple->retime_program);
    glDeleteProgram(ripple->shrink_program);
    free(ripple->now_memory);
    free(ripple->before_memory);
}
