#include "server/solver/gpu/dispersive.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/mem.h"

static void drop_grids(struct dispersive *dispersive) {
    for (struct dispersive_level *level = dispersive->levels; level < dispersive->levels + dispersive->count;
         level++) {
        grid_destroy(&level->halved);
        grid_destroy(&level->sum);
        filter_table_destroy(&level->halve);
        filter_table_destroy(&level->enlarge);
        glDeleteTextures(2, level->fades);
        level->fades[0] = level->fades[1] = 0;
    }
    dispersive->count = 0;
    grid_destroy(&dispersive->laplacian);
    grid_destroy(&dispersive->earlier);
    glDeleteFramebuffers(1, &dispersive->framebuffer);
    dispersive->framebuffer = 0;
}

// A level's two grids have opposite shifts, so there is a texture for each.
static GLuint upload_fade(const struct pyramid_level *level, const struct grid *grid) {
    const struct gl_target *size = &grid->target;
    float *texels = mem_alloc((size_t)size->width * size->height, 4 * sizeof *texels);
    for (int y = 0; y < level->rows; y++) {
        for (int x = 0; x < level->columns; x++) {
            texels[grid_lane(size, x + grid->shift, y + grid->shift)] = level->fade[y * level->columns + x];
        }
    }
    GLuint texture = gl_texture(&(struct gl_texture_spec){.width = size->width,
                                                          .height = size->height,
                                                          .internal = GL_RGBA32F,
                                                          .format = GL_RGBA,
                                                          .type = GL_FLOAT,
                                                          .pixels = texels});
    free(texels);
    return texture;
}

static void draw_filter_pass(struct dispersive *dispersive, enum filter_pass which,
                             const struct filter_table *table, struct laplacian_pass pass) {
    static const char *const fragments[] = {"halve.frag", "enlarge.frag", "water_step.frag"};
    char defines[64];
    snprintf(defines, sizeof defines, "#define TAPS %d\n#define MOST_TAPS %d\n%s", table->taps,
             FILTER_TABLE_MAX_TAPS, table->is_regular ? "#define REGULAR" : "");
    pass.fragment = fragments[which];
    pass.defines = defines;
    laplacian_pass_draw(&dispersive->filter_passes[which][table->is_regular][table->taps], &pass);
}

void dispersive_prepare(struct dispersive *dispersive, const struct stencil *stencil, const uint8_t *medium,
                        int columns, int rows) {
    drop_grids(dispersive);
    if (!stencil->dispersion.levels) {
        return;
    }
    grid_fit(&dispersive->laplacian, columns, rows);
    grid_fit(&dispersive->earlier, columns, rows);
    dispersive->laplacian.shift = 1;
    struct pyramid *pyramid = pyramid_create(stencil, medium, columns, rows, false);
    dispersive->count = pyramid->count;
    const struct grid *finer = &dispersive->laplacian;
    for (int i = 0; i < pyramid->count; i++) {
        const struct pyramid_level *plan = &pyramid->levels[i];
        struct dispersive_level *level = &dispersive->levels[i];
        grid_fit(&level->halved, plan->columns, plan->rows);
        grid_fit(&level->sum, plan->columns, plan->rows);
        level->halved.shift = 1;
        filter_table_init(&level->halve, plan->halve, finer, level->halved.shift);
        filter_table_init(&level->enlarge, plan->enlarge, &level->sum, 0);
        if (plan->fade) {
            level->fades[0] = upload_fade(plan, &level->sum);
            level->fades[1] = upload_fade(plan, &level->halved);
        }
        finer = &level->halved;
    }
    pyramid_destroy(pyramid);
    glGenFramebuffers(1, &dispersive->framebuffer);
}

// What a level's pass filters: a grid, by way of a table, under this name in the shader.
struct level_pass {
    const char *name;
    const struct grid *grid;
    const struct filter_table *table;
    GLuint fade;
};

static void prepare_level(const void *user, GLuint program) {
    const struct level_pass *pass = user;
    gl_set_texture(program, "fade_texture", UNIT_OWN, pass->fade);
    filter_table_bind(pass->table, pass->grid, program, pass->name, UNIT_OWN + 1);
}

static void run_pyramid(struct dispersive *dispersive, const struct stencil *stencil) {
    struct laplacian_pass pass = {.stencil = stencil, .is_level = true, .prepare = prepare_level};
    for (int i = 0; i < dispersive->count; i++) {
        const struct dispersive_level *level = &dispersive->levels[i];
        pass.source = i ? &level[-1].halved : &dispersive->laplacian;
        pass.target = &level->halved;
        pass.media = level->fades;
        pass.user = &(struct level_pass){"source", pass.source, &level->halve, level->fades[1]};
        draw_filter_pass(dispersive, PASS_HALVE, &level->halve, pass);
    }
    static const struct dispersive_level nothing;
    for (int i = dispersive->count - 1; i >= 0; i--) {
        const struct dispersive_level *level = &dispersive->levels[i];
        const struct dispersive_level *wider = i + 1 < dispersive->count ? level + 1 : &nothing;
        const struct level_blur *blur = &stencil->dispersion.blurs[i];
        pass.source = &level->halved;
        pass.target = &level->sum;
        pass.media = level->fades;
        pass.weights = (const float[]){blur->centre, blur->across, blur->down, blur->corner};
        pass.user = &(struct level_pass){"wider", &wider->sum, &wider->enlarge, level->fades[0]};
        draw_filter_pass(dispersive, PASS_ENLARGE, &wider->enlarge, pass);
    }
}

struct last_pass {
    const struct dispersive_level *first_level;
    const struct dispersive_step *step;
};

static void prepare_last_pass(const void *user, GLuint program) {
    const struct last_pass *pass = user;
    const struct dispersion *dispersion = &pass->step->stencil->dispersion;
    float slopes[SIDE_COUNT];
    for (int side = 0; side < SIDE_COUNT; side++) {
        slopes[side] = dispersion->sponge_widths[side] ? 1.0F / (float)dispersion->sponge_widths[side] : 0;
    }
    gl_set_vec4s(program, "sponge_slopes", 1, slopes);
    gl_set_vec4(program, "dispersion", dispersion->own, dispersion->sharpen, dispersion->viscosity,
                dispersion->sponge);
    gl_set_texture(program, "now_texture", UNIT_OWN, pass->step->now->target.texture);
    gl_set_texture(program, "before_texture", UNIT_OWN + 1, pass->step->before->target.texture);
    filter_table_bind(&pass->first_level->enlarge, &pass->first_level->sum, program, "wider", UNIT_OWN + 2);
}

void dispersive_draw(struct dispersive *dispersive, const struct dispersive_step *step) {
    laplacian_pass_draw(&dispersive->first_pass, &(struct laplacian_pass){.fragment = "laplacian.frag",
                                                                          .stencil = step->stencil,
                                                                          .source = step->now,
                                                                          .target = &dispersive->laplacian,
                                                                          .media = step->media});
    run_pyramid(dispersive, step->stencil);

    step->next->shift = 0;
    struct grid both = *step->next;
    both.target.framebuffer = dispersive->framebuffer;
    glBindFramebuffer(GL_FRAMEBUFFER, dispersive->framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, step->next->target.texture,
                           0);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_TEXTURE_2D,
                           dispersive->earlier.target.texture, 0);
    glDrawBuffers(2, (const GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    draw_filter_pass(dispersive, PASS_LAST, &dispersive->levels->enlarge,
                     (struct laplacian_pass){.stencil = step->stencil,
                                             .source = &dispersive->laplacian,
                                             .target = &both,
                                             .media = step->media,
                                             .prepare = prepare_last_pass,
                                             .user = &(struct last_pass){dispersive->levels, step}});
}

void dispersive_destroy(struct dispersive *dispersive) {
    drop_grids(dispersive);
    laplacian_programs_destroy(&dispersive->first_pass);
    for (int pass = 0; pass < FILTER_PASSES; pass++) {
        for (int taps = 0; taps <= FILTER_TABLE_MAX_TAPS; taps++) {
            laplacian_programs_destroy(&dispersive->filter_passes[pass][0][taps]);
            laplacian_programs_destroy(&dispersive->filter_passes[pass][1][taps]);
        }
    }
}
