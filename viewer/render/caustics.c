#include "viewer/render/caustics.h"

#include "common/maths.h"
#include "viewer/render/visible_area.h"

#define TEXELS_PER_RAY 1.6
#define LIT_LENGTHS 1.1    // of the pond, since slanting light enters beside the floor that it reaches
#define SCREEN_PIXELS 1920 // a wall gets a viewer's rays for each of these across it
#define LEAST_TEXEL 0.7    // pixels
#define BLUR_ALONG 0.975   // texels, toward the sun
#define BLUR_ACROSS 0.75
enum {
    RAYS_IN_BLOCK = 20 // which is 32 texels: so the mipmaps of neighbouring screens agree
};

double caustics_spacing(const struct frame_context *frame) {
    double screens = frame->placement->wall
                         ? fmax(floor(frame_pixels_across(frame) / frame->quality->scale / SCREEN_PIXELS), 1)
                         : 1;
    return LIT_LENGTHS * fmaxf(frame->pond->width, frame->pond->height) /
           (frame->quality->light_rays * screens);
}

// Only the rays that matter are traced, but from one lattice for the whole pond: so the pattern is the same
// on every screen, and does not crawl as the camera moves.
// Returns whether they have moved.
static bool place_rays(struct caustics *caustics, const struct frame_context *frame, int counts[2]) {
    double box[4];
    visible_area_lit(frame, box);
    int most_blocks =
        (int)(fmin(gl_max_texture_size() / TEXELS_PER_RAY, 1.5 * frame->quality->light_rays) / RAYS_IN_BLOCK);
    double block = RAYS_IN_BLOCK * caustics_spacing(frame);
    while (fmax(box[2] - box[0], box[3] - box[1]) / block > most_blocks - 2) {
        block *= 1.25;
    }
    bool has_moved = false;
    for (int axis = 0; axis < 2; axis++) {
        double first = floor(box[axis] / block);
        int blocks = max_int((int)(ceil(box[axis + 2] / block) - first), 1);
        counts[axis] = RAYS_IN_BLOCK * blocks;
        has_moved |= caustics->place[axis] != (float)(first * block) ||
                     caustics->place[axis + 2] != (float)(blocks * block);
        caustics->place[axis] = (float)(first * block);
        caustics->place[axis + 2] = (float)(blocks * block);
    }
    return has_moved;
}

static bool fit_targets(struct caustics *caustics, const struct frame_context *frame, int columns, int rows,
                        struct error *error) {
    // Integer textures hold a float's bits on devices that cannot draw floats.
    struct gl_texture_spec rays = {columns, rows, GL_RGBA32UI, GL_RGBA_INTEGER, .type = GL_UNSIGNED_INT};
    double finer = frame->quality->traces ? TEXELS_PER_RAY : 1;
    struct gl_texture_spec light = {(int)lround(finer * columns),
                                    (int)lround(finer * rows),
                                    GL_RGB10_A2,
                                    GL_RGBA,
                                    GL_UNSIGNED_INT_2_10_10_10_REV,
                                    .smooth = true};
    struct gl_texture_spec patches = light;
    patches.width = columns;
    patches.height = rows;
    struct gl_texture_spec blurred = light;
    blurred.mipmaps = true;
    if (columns == caustics->rays.width && rows == caustics->rays.height &&
        light.width == caustics->light.width) {
        return true;
    }
    return gl_target_init(&caustics->rays, &rays, error) &&
           gl_target_init(&caustics->grounds, &rays, error) &&
           gl_target_init(&caustics->patches, &patches, error) &&
           gl_target_init(&caustics->light, &light, error) &&
           gl_target_init(&caustics->blurred, &blurred, error);
}

static GLuint begin(struct caustics *caustics, const struct frame_context *frame, struct lazy_program *lazy,
                    const char *vertex, const char *fragment, struct error *error) {
    GLuint program = pass_begin(frame, lazy, vertex, fragment, error);
    if (program) {
        caustics_bind(caustics, frame, program);
        gl_set_vec2(program, "rays_a_metre", (float)caustics->rays.width / caustics->place[2],
                    (float)caustics->rays.height / caustics->place[3]);
    }
    return program;
}

static bool survey_ground(struct caustics *caustics, const struct frame_context *frame, bool has_moved,
                          struct error *error) {
    struct band band = sweep_next(&caustics->sweep, frame->relighting, caustics->grounds.height);
    if (caustics->stage != frame->stage || has_moved) {
        band = (struct band){0, caustics->grounds.height};
    }
    caustics->stage = frame->stage;
    if (band.first == band.end) {
        return true;
    }
    GLuint program = begin(caustics, frame, &caustics->ground, "shared/screen.vert",
                           "caustics/caustics_ground.frag", error);
    if (program) {
        gl_target_bind(&caustics->grounds);
        pass_begin_band(&caustics->grounds, band);
        pass_fill();
        pass_end_band();
    }
    return program != 0;
}

static bool trace(struct caustics *caustics, const struct frame_context *frame, struct error *error) {
    GLuint program = begin(caustics, frame, &caustics->spread, "shared/screen.vert",
                           "caustics/caustics_spread.frag", error);
    if (!program) {
        return false;
    }
    gl_set_texture(program, "rays", UNIT_SOURCE, caustics->rays.texture);
    gl_target_overwrite(&caustics->patches);
    pass_fill();

    if (!(program = begin(caustics, frame, &caustics->land, "caustics/caustics_land.vert",
                          "caustics/caustics_land.frag", error))) {
        return false;
    }
    gl_set_texture(program, "rays", UNIT_SOURCE, caustics->rays.texture);
    gl_set_texture(program, "patches", UNIT_PATCHES, caustics->patches.texture);
    gl_target_clear(&caustics->light);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    int stride = frame->quality->rays_to_a_corner;
    gl_set_int(program, "stride", stride);
    pass_draw_lattice(program, caustics->rays.width / stride + 1, caustics->rays.height / stride + 1);
    glDisable(GL_BLEND);

    if (!(program = begin(caustics, frame, &caustics->blur, "shared/screen.vert",
                          "caustics/caustics_blur.frag", error))) {
        return false;
    }
    gl_set_texture(program, "source", UNIT_SOURCE, caustics->light.texture);
    double sun_x = cos(radians(frame->shading->look.sun_angle));
    double sun_y = sin(radians(frame->shading->look.sun_angle));
    double width = caustics->light.width;
    double height = caustics->light.height;
    gl_set_vec4(program, "taps", BLUR_ALONG * sun_x / width, BLUR_ALONG * sun_y / height,
                -BLUR_ACROSS * sun_y / width, BLUR_ACROSS * sun_x / height);
    gl_target_overwrite(&caustics->blurred);
    pass_fill();
    return true;
}

static bool estimate(struct caustics *caustics, const struct frame_context *frame, struct error *error) {
    GLuint program = begin(caustics, frame, &caustics->estimate, "shared/screen.vert",
                           "caustics/caustics_estimate.frag", error);
    if (program) {
        gl_set_texture(program, "rays", UNIT_SOURCE, caustics->rays.texture);
        gl_target_overwrite(&caustics->blurred);
        pass_fill();
    }
    return program != 0;
}

bool caustics_draw(struct caustics *caustics, const struct frame_context *frame,
                   const struct materials *materials, struct error *error) {
    int counts[2];
    bool has_moved = place_rays(caustics, frame, counts);
    GLuint program;
    if (!fit_targets(caustics, frame, counts[0], counts[1], error) ||
        !survey_ground(caustics, frame, has_moved, error) ||
        !(program = begin(caustics, frame, &caustics->bend, "shared/screen.vert",
                          "caustics/caustics_bend.frag", error))) {
        return false;
    }
    materials_bind(materials, frame, program);

    gl_set_texture(program, "grounds", UNIT_SOURCE, caustics->grounds.texture);
    gl_target_overwrite(&caustics->rays);
    pass_fill();

    return frame->quality->traces ? trace(caustics, frame, error) : estimate(caustics, frame, error);
}

// A baked floor is not blurred under steep ripples, so its light needs them only if it is finer than the
// pixels.
static bool needs_mipmaps(const struct caustics *caustics, const struct frame_context *frame) {
    const struct frame_context water = frame_of_water(frame);
    return !frame_bakes_floor(frame) ||
           caustics->place[2] < LEAST_TEXEL * frame_pixel_size(&water) * caustics->blurred.width;
}

void caustics_finish(const struct caustics *caustics, const struct frame_context *frame) {
    if (needs_mipmaps(caustics, frame)) {
        glBindTexture(GL_TEXTURE_2D, caustics->blurred.texture);
        glGenerateMipmap(GL_TEXTURE_2D);
    }
}

void caustics_bind(const struct caustics *caustics, const struct frame_context *frame, GLuint program) {
    gl_set_texture(program, "caustics_texture", UNIT_CAUSTICS, caustics->blurred.texture);
    if (caustics->blurred.texture) {
        gl_set_filter(needs_mipmaps(caustics, frame) ? frame_filter(frame) : GL_LINEAR);
    }
    gl_set_vec4s(program, "caustics_place", 1, caustics->place);
    gl_set_float(program, "caustics_strength", frame->shading->look.caustics);
}

void caustics_destroy(struct caustics *caustics) {
    gl_target_destroy(&caustics->rays);
    gl_target_destroy(&caustics->grounds);
    lazy_program_destroy(&caustics->ground);
    gl_target_destroy(&caustics->patches);
    lazy_program_destroy(&caustics->spread);
    gl_target_destroy(&caustics->light);
    gl_target_destroy(&caustics->blurred);
    lazy_program_destroy(&caustics->bend);
    lazy_program_destroy(&caustics->land);
    lazy_program_destroy(&caustics->blur);
    lazy_program_destroy(&caustics->estimate);
}
