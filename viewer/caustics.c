#include "viewer/caustics.h"

#include <string.h>

#include "common/maths.h"

#define WATER_INDEX 1.333
#define TEXELS_PER_RAY 1.6

// The rays that light the floor enter the water some way toward the sun.
static void place_rays(struct caustics *caustics, const struct pass *pass) {
    const struct pond_info *pond = pass->pond;
    struct vector sun = pass_sun(&pass->shading->look);
    double length = fmaxf(pond->width, pond->height);
    double reach =
        pass->shading->look.floor_depth / sqrt(WATER_INDEX * WATER_INDEX - sun.x * sun.x - sun.y * sun.y);
    double shift_x = clamp(sun.x * reach, -length, length);
    double shift_y = clamp(sun.y * reach, -length, length);
    double margin = 0.02 * length;
    memcpy(caustics->place,
           (float[]){fmin(shift_x, 0) - margin, fmin(shift_y, 0) - margin,
                     pond->width + fabs(shift_x) + 2 * margin, pond->height + fabs(shift_y) + 2 * margin},
           sizeof caustics->place);
}

static bool fit_targets(struct caustics *caustics, const struct pass *pass, struct error *error) {
    double most = fmin(pass->quality->light_rays, gl_max_texture_size() / TEXELS_PER_RAY);
    double spacing = fmaxf(caustics->place[2], caustics->place[3]) / most;
    int columns = max_int((int)(caustics->place[2] / spacing), 2);
    int rows = max_int((int)(caustics->place[3] / spacing), 2);
    // Integer textures hold a float's bits on devices that cannot draw floats.
    struct gl_texture_spec rays = {columns, rows, GL_RGBA32UI, GL_RGBA_INTEGER, .type = GL_UNSIGNED_INT};
    double finer = pass->quality->fine ? TEXELS_PER_RAY : 1;
    struct gl_texture_spec light = {(int)(finer * columns),         (int)(finer * rows), GL_RGB10_A2, GL_RGBA,
                                    GL_UNSIGNED_INT_2_10_10_10_REV, .smooth = true};
    struct gl_texture_spec blurred = light;
    blurred.mipmaps = true;
    return (columns == caustics->rays.width && rows == caustics->rays.height &&
            light.width == caustics->light.width) ||
           (gl_target_init(&caustics->rays, &rays, error) &&
            gl_target_init(&caustics->light, &light, error) &&
            gl_target_init(&caustics->blurred, &blurred, error));
}

static GLuint begin(struct caustics *caustics, const struct pass *pass, struct lazy_program *lazy,
                    const char *vertex, const char *fragment, struct error *error) {
    GLuint program = pass_begin(pass, lazy, vertex, fragment, error);
    if (program) {
        caustics_bind(caustics, pass, program);
    }
    return program;
}

static bool trace(struct caustics *caustics, const struct pass *pass, struct error *error) {
    GLuint program;
    if (!(program =
              begin(caustics, pass, &caustics->land, "caustics_land.vert", "caustics_land.frag", error))) {
        return false;
    }
    gl_set_texture(program, "rays", UNIT_SOURCE, caustics->rays.texture);
    gl_target_clear(&caustics->light);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    pass_draw_lattice(program, caustics->rays.width, caustics->rays.height);
    glDisable(GL_BLEND);

    if (!(program = begin(caustics, pass, &caustics->blur, "screen.vert", "caustics_blur.frag", error))) {
        return false;
    }
    gl_set_texture(program, "source", UNIT_SOURCE, caustics->light.texture);
    gl_target_bind(&caustics->blurred);
    pass_fill();
    return true;
}

static bool estimate(struct caustics *caustics, const struct pass *pass, struct error *error) {
    GLuint program =
        begin(caustics, pass, &caustics->estimate, "screen.vert", "caustics_estimate.frag", error);
    if (program) {
        gl_set_texture(program, "rays", UNIT_SOURCE, caustics->rays.texture);
        gl_target_bind(&caustics->blurred);
        pass_fill();
    }
    return program != 0;
}

bool caustics_draw(struct caustics *caustics, const struct pass *pass, const struct materials *materials,
                   struct error *error) {
    place_rays(caustics, pass);
    GLuint program;
    if (!fit_targets(caustics, pass, error) ||
        !(program = begin(caustics, pass, &caustics->bend, "screen.vert", "caustics_bend.frag", error))) {
        return false;
    }
    materials_bind(materials, pass, program);
    gl_target_bind(&caustics->rays);
    pass_fill();

    if (!(pass->quality->fine ? trace : estimate)(caustics, pass, error)) {
        return false;
    }
    glBindTexture(GL_TEXTURE_2D, caustics->blurred.texture);
    glGenerateMipmap(GL_TEXTURE_2D);
    return true;
}

void caustics_bind(const struct caustics *caustics, const struct pass *pass, GLuint program) {
    gl_set_texture(program, "caustics_texture", UNIT_CAUSTICS, caustics->blurred.texture);
    gl_set_vec4s(program, "caustics_place", 1, caustics->place);
    gl_set_float(program, "caustics_strength", pass->shading->look.caustics);
}

void caustics_destroy(struct caustics *caustics) {
    gl_target_destroy(&caustics->rays);
    gl_target_destroy(&caustics->light);
    gl_target_destroy(&caustics->blurred);
    lazy_program_destroy(&caustics->bend);
    lazy_program_destroy(&caustics->land);
    lazy_program_destroy(&caustics->blur);
    lazy_program_destroy(&caustics->estimate);
}
