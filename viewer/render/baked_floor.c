#include "viewer/render/baked_floor.h"

#include "common/maths.h"
#include "viewer/render/visible_area.h"

#define MOST_TEXELS 2.0 // along a side, for each of the picture's pixels along its longer one
enum {
    RENEWING_FRAMES = 16
};

static bool fit_target(struct gl_target *target, int width, int height, bool is_bent, struct error *error) {
    struct gl_texture_spec spec = {width, height, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, .smooth = is_bent};
    return gl_target_fit(target, &spec, error);
}

// Texels have the size of the water's pixels, on one lattice for the whole pond, so a wall's screens agree.
static bool fit(struct baked_floor *baked, const struct frame_context *frame, struct error *error) {
    struct frame_context water = frame_of_water(frame);
    double box[4];
    visible_area_floor(frame, box);
    double most = fmin(MOST_TEXELS * frame_scale(&water) * max_int(frame->width, frame->height),
                       gl_max_texture_size() - 2);
    double texel = fmax(frame_pixel_size(&water), fmax(box[2] - box[0], box[3] - box[1]) / most);
    int counts[2];
    for (int axis = 0; axis < 2; axis++) {
        double first = floor(box[axis] / texel);
        counts[axis] = (int)(ceil(box[axis + 2] / texel) - first);
        baked->place[axis] = (float)(first * texel);
        baked->place[axis + 2] = (float)(counts[axis] * texel);
    }
    return fit_target(&baked->floor, counts[0], counts[1], true, error) &&
           fit_target(&baked->water, counts[0], counts[1], false, error);
}

static bool bake_band(struct baked_floor *baked, const struct frame_context *frame,
                      const struct materials *materials, const struct gl_target *target, struct band band,
                      struct error *error) {
    if (band.first == band.end) {
        return true;
    }
    struct frame_context near = *frame;
    near.near = true;
    GLuint program = pass_begin(&near, &baked->program, "shared/screen.vert", "baked/bake_floor.frag", error);
    if (program) {
        materials_bind(materials, frame, program);
        gl_set_vec4s(program, "baked_place", 1, baked->place);
        gl_set_int(program, "of_water", target == &baked->water);
        pass_begin_band(target, band);
        gl_target_clear(target);
        pass_fill();
        pass_end_band();
    }
    return program != 0;
}

// It changes whenever what the floor is made of does.
static uint32_t revision_of(const struct materials *materials, const struct frame_context *frame) {
    const struct user_picture *picture = user_pictures_get(&materials->pictures, frame, PICTURE_FLOOR);
    return materials->made[MATERIAL_FLOOR].revision + materials->made[MATERIAL_STONE].revision +
           (picture && !frame_has_logo(frame) ? picture->id + picture->skipped : 0);
}

static bool renew_floor(struct baked_floor *baked, const struct frame_context *frame,
                        const struct materials *materials, struct error *error) {
    if (baked->revision != revision_of(materials, frame)) {
        baked->revision = revision_of(materials, frame);
        baked->rows_left = baked->floor.height;
    }
    if (!baked->rows_left) {
        return true;
    }
    int rows = frame->is_real_time ? baked->floor.height / RENEWING_FRAMES + 1 : baked->floor.height;
    struct band band = {max_int(baked->rows_left - rows, 0), baked->rows_left};
    baked->rows_left = band.first;
    if (!fit_target(&baked->next_floor, baked->floor.width, baked->floor.height, true, error) ||
        !bake_band(baked, frame, materials, &baked->next_floor, band, error)) {
        return false;
    }
    if (!baked->rows_left) {
        gl_target_destroy(&baked->floor);
        baked->floor = baked->next_floor;
        baked->next_floor = (struct gl_target){0};
    }
    return true;
}

static void destroy_targets(struct baked_floor *baked) {
    gl_target_destroy(&baked->floor);
    gl_target_destroy(&baked->water);
    gl_target_destroy(&baked->next_floor);
}

bool baked_floor_update(struct baked_floor *baked, const struct frame_context *frame,
                        const struct materials *materials, struct error *error) {
    if (!frame_bakes_floor(frame)) {
        destroy_targets(baked);
        baked->sweep = (struct sweep){0};
        baked->rows_left = 0;
        return true;
    }
    struct band band = sweep_next(&baked->sweep, frame->relighting, baked->floor.height);
    if (baked->stage != frame->stage) {
        if (!fit(baked, frame, error)) {
            return false;
        }
        baked->stage = frame->stage;
        baked->revision = revision_of(materials, frame);
        baked->rows_left = 0;
        band = (struct band){0, baked->floor.height};
    }
    return bake_band(baked, frame, materials, &baked->floor, band, error) &&
           bake_band(baked, frame, materials, &baked->water, band, error) &&
           renew_floor(baked, frame, materials, error);
}

void baked_floor_bind(const struct baked_floor *baked, GLuint program) {
    gl_set_texture(program, "baked_floor", UNIT_BAKED_FLOOR, baked->floor.texture);
    gl_set_texture(program, "baked_water", UNIT_BAKED_WATER, baked->water.texture);
    gl_set_vec4s(program, "baked_place", 1, baked->place);
}

void baked_floor_destroy(struct baked_floor *baked) {
    destroy_targets(baked);
    lazy_program_destroy(&baked->program);
}
