#include "viewer/render/baked_floor.h"

#include "common/maths.h"
#include "viewer/render/visible_area.h"

#define MOST_TEXELS 2.0 // along a side, for each of the picture's pixels along its longer one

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
    struct gl_texture_spec spec = {counts[0], counts[1], GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, .smooth = true};
    return gl_target_fit(&baked->floor, &spec, error) && gl_target_fit(&baked->water, &spec, error);
}

static void bake_band(GLuint program, const struct gl_target *target, bool of_water, struct band band) {
    pass_begin_band(target, band);
    gl_target_clear(target);
    gl_set_int(program, "of_water", of_water);
    pass_fill();
    pass_end_band();
}

static uint32_t covering_picture(const struct frame_context *frame, const struct materials *materials) {
    const struct user_picture *picture = user_pictures_get(&materials->pictures, frame, PICTURE_FLOOR);
    return picture && !frame_has_logo(frame) ? picture->id : 0;
}

bool baked_floor_update(struct baked_floor *baked, const struct frame_context *frame,
                        const struct materials *materials, struct error *error) {
    if (!frame_bakes_floor(frame)) {
        gl_target_destroy(&baked->floor);
        gl_target_destroy(&baked->water);
        baked->sweep = (struct sweep){0};
        return true;
    }
    bool is_new = baked->stage != frame->stage;
    if (is_new && !fit(baked, frame, error)) {
        return false;
    }
    struct band band = sweep_next(&baked->sweep, frame->relighting, baked->floor.height);
    bool has_new_slide = baked->picture_id != covering_picture(frame, materials);
    const struct band whole = {0, baked->floor.height};
    baked->stage = frame->stage;
    baked->picture_id = covering_picture(frame, materials);
    if (!is_new && !has_new_slide && band.first == band.end) {
        return true;
    }
    struct frame_context near = *frame;
    near.near = true;
    GLuint program = pass_begin(&near, &baked->program, "shared/screen.vert", "baked/bake_floor.frag", error);
    if (program) {
        materials_bind(materials, frame, program);
        gl_set_vec4s(program, "baked_place", 1, baked->place);
        bake_band(program, &baked->floor, false, is_new || has_new_slide ? whole : band);
        bake_band(program, &baked->water, true, is_new ? whole : band);
    }
    return program != 0;
}

void baked_floor_bind(const struct baked_floor *baked, GLuint program) {
    gl_set_texture(program, "baked_floor", UNIT_BAKED_FLOOR, baked->floor.texture);
    gl_set_texture(program, "baked_water", UNIT_BAKED_WATER, baked->water.texture);
    gl_set_vec4s(program, "baked_place", 1, baked->place);
}

void baked_floor_destroy(struct baked_floor *baked) {
    gl_target_destroy(&baked->floor);
    gl_target_destroy(&baked->water);
    lazy_program_destroy(&baked->program);
}
