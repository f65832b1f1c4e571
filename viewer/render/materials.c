#include "viewer/render/materials.h"

#include <string.h>

#include "common/maths.h"
#include "viewer/render/shader_constants.h"

#define FLOOR_TILE 0.6   // the side of the square that make_floor.frag measures by, in lengths of the pond
#define FLOOR_DETAIL 1.5 // the texels along a floor that covers the pond, in sides of a texture
#define LEAST_SIDE 256.0
#define REFINING_SHARE 0.125 // texels that a frame draws, for each of its own pixels
enum {
    DRAFT_DIVISOR = 4 // of a side
};

static const struct {
    const char *shader, *uniform;
    enum texture_unit unit;
} kinds[MATERIAL_COUNT] = {
    [MATERIAL_PLASMA] = {"materials/make_plasma.frag", "plasma_texture", UNIT_PLASMA},
    [MATERIAL_FLOOR] = {"materials/make_floor.frag", "floor_texture", UNIT_FLOOR},
    [MATERIAL_STONE] = {"materials/make_stone.frag", "stone_texture", UNIT_STONE},
    [MATERIAL_SKY] = {"materials/make_sky.frag", "sky_texture", UNIT_SKY},
    [MATERIAL_GRASS] = {"materials/make_grass.frag", "grass_texture", UNIT_GRASS},
};

// How many such squares the generated floor's texture holds. Tiles repeat, and the others cover the pond.
static void count_floor_tiles(const struct frame_context *frame, double tiles[2]) {
    const struct look *look = &frame->shading->look;
    double side = FLOOR_TILE * look->floor_scale * fmaxf(frame->pond->width, frame->pond->height);
    tiles[0] = look->floor == FLOOR_TILES ? 1 : frame->pond->width / side;
    tiles[1] = look->floor == FLOOR_TILES ? 1 : frame->pond->height / side;
}

static bool init_target(struct gl_target *target, enum material material, const double recipe[8], int divisor,
                        struct error *error) {
    // Ten bits keep slopes and skies free of bands, and every OpenGL ES 3.0 device can draw to them.
    bool is_deep = material == MATERIAL_PLASMA || material == MATERIAL_SKY;
    bool mirrors = material == MATERIAL_FLOOR && recipe[2] != FLOOR_TILES;
    struct gl_texture_spec spec = {.width = (int)clamp(recipe[0] / divisor, 1, gl_max_texture_size()),
                                   .height = (int)clamp(recipe[1] / divisor, 1, gl_max_texture_size()),
                                   .internal = is_deep ? GL_RGB10_A2 : GL_RGBA8,
                                   .format = GL_RGBA,
                                   .type = is_deep ? GL_UNSIGNED_INT_2_10_10_10_REV : GL_UNSIGNED_BYTE,
                                   .smooth = true,
                                   .mipmaps = true,
                                   .wrap = mirrors ? GL_MIRRORED_REPEAT : GL_REPEAT};
    bool ok = gl_target_init(target, &spec, error);
    if (ok && material == MATERIAL_SKY) {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    }
    return ok;
}

// The rows from `first` up to `end`. They are drawn from the top down, so with row 0 the target is whole.
static bool draw_rows(struct materials *materials, enum material material, const struct gl_target *target,
                      const struct frame_context *frame, int first, int end, struct error *error) {
    struct made_material *made = &materials->made[material];
    struct frame_context making = *frame;
    making.material_kind = (int)made->recipe[2];
    GLuint program = pass_begin(&making, &made->program, "shared/screen.vert", kinds[material].shader, error);
    if (!program) {
        return false;
    }
    const struct user_picture *sky = user_pictures_get(&materials->pictures, frame, PICTURE_SKY);
    gl_set_texture(program, "picture", UNIT_SOURCE, sky ? sky->texture : 0);
    gl_set_float(program, "picture_aspect", sky ? (double)sky->width / sky->height : 0);
    double tiles[2];
    count_floor_tiles(frame, tiles);
    gl_set_vec2(program, "tiles_across", tiles[0], tiles[1]);
    gl_target_bind(target);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, first, target->width, end - first);
    pass_fill();
    glDisable(GL_SCISSOR_TEST);
    if (first == 0) {
        glBindTexture(GL_TEXTURE_2D, target->texture);
        glGenerateMipmap(GL_TEXTURE_2D);
    }
    return true;
}

static bool begin(struct materials *materials, enum material material, const struct frame_context *frame,
                  const double recipe[8], struct error *error) {
    struct made_material *made = &materials->made[material];
    bool same_size = made->recipe[0] == recipe[0] && made->recipe[1] == recipe[1];
    bool same_look = made->target.texture != 0;
    for (int i = 2; i < 8; i++) {
        same_look &= made->recipe[i] == recipe[i];
    }
    if (same_size && same_look) {
        return true;
    }
    memcpy(made->recipe, recipe, sizeof made->recipe);
    materials->has_drafts = true;
    if (frame->may_draft && same_look && !made->draft.texture) { // the old one will do
        made->draft = made->target;
        made->target = (struct gl_target){0};
    } else if (frame->may_draft && !same_look &&
               !(init_target(&made->draft, material, recipe, DRAFT_DIVISOR, error) &&
                 draw_rows(materials, material, &made->draft, frame, 0, made->draft.height, error))) {
        return false;
    }
    bool ok = init_target(&made->target, material, recipe, 1, error);
    made->rows_left = made->target.height;
    return ok;
}

static bool go_on(struct materials *materials, const struct frame_context *frame, struct error *error) {
    double scale = frame_scale(frame);
    double budget =
        frame->may_draft ? REFINING_SHARE * scale * scale * frame->width * frame->height : INFINITY;
    for (int material = 0; material < MATERIAL_COUNT; material++) {
        struct made_material *made = &materials->made[material];
        if (made->rows_left) {
            int end = made->rows_left;
            made->rows_left -= (int)clamp(budget / made->target.width, 1, end);
            if (!draw_rows(materials, material, &made->target, frame, made->rows_left, end, error)) {
                return false;
            }
            if (frame->may_draft) {
                return true;
            }
        }
    }
    for (int material = 0; material < MATERIAL_COUNT; material++) {
        gl_target_destroy(&materials->made[material].draft);
    }
    materials->has_drafts = false;
    return true;
}

// No more than the picture can show of the nearest water.
static double texture_side(const struct frame_context *frame) {
    double half[2];
    camera_extent(frame->camera, frame->aspect, half);
    double metres_across = 2 * half[0] * (frame->camera->perspective ? frame->camera->eye.z : 1);
    double pixels =
        frame_pixels_across(frame) * fmaxf(frame->pond->width, frame->pond->height) / metres_across;
    return clamp(exp2(ceil(log2(pixels))), LEAST_SIDE, frame->quality->texture);
}

bool materials_prepare(struct materials *materials, const struct frame_context *frame, struct error *error) {
    user_pictures_drop_unused(&materials->pictures, frame);
    const struct look *look = &frame->shading->look;
    const struct user_picture *sky = user_pictures_get(&materials->pictures, frame, PICTURE_SKY);
    const double *tint = look->sun_colour;
    double side = texture_side(frame);
    bool natural = look_is_natural(look);
    bool sees_floor =
        look->style == STYLE_POOL &&
        (!user_pictures_get(&materials->pictures, frame, PICTURE_FLOOR) || look->floor_picture_width > 0);
    bool sees_stone = frame_has_ground(frame);
    double tiles[2];
    count_floor_tiles(frame, tiles);
    double floor_side =
        look->floor == FLOOR_TILES ? side : FLOOR_DETAIL * side * look->floor_scale * FLOOR_TILE;
    // Seen only in reflections, a sky needs less detail.
    double sky_side = look->style == STYLE_OCEAN ? side : side / 2;
    const double recipes[MATERIAL_COUNT][8] = {
        [MATERIAL_PLASMA] = {look->bump > 0 ? PLASMA_SIDE : 0, PLASMA_SIDE},
        [MATERIAL_FLOOR] = {sees_floor ? ceil(floor_side * tiles[0]) : 0, ceil(floor_side * tiles[1]),
                            look->floor, look->sun_angle, tiles[0], tiles[1]},
        [MATERIAL_STONE] = {sees_stone ? side : 0, side, look->land, look->sun_angle},
        [MATERIAL_GRASS] = {sees_stone && look->land == LAND_GARDEN ? side / 2 : 0, side / 2},
        [MATERIAL_SKY] = {natural ? 2 * sky_side : 0, sky_side / 2, sky ? SKY_PICTURE : look->sky,
                          look->sun_angle, look->ambient, sky ? sky->id : 0,
                          tint[0] + 256 * (tint[1] + 256 * tint[2])},
    };
    for (int material = 0; material < MATERIAL_COUNT; material++) {
        if (recipes[material][0] > 0 && !begin(materials, material, frame, recipes[material], error)) {
            return false;
        }
    }
    return !materials->has_drafts || go_on(materials, frame, error);
}

void materials_bind(const struct materials *materials, const struct frame_context *frame, GLuint program) {
    for (int material = 0; material < MATERIAL_COUNT; material++) {
        const struct made_material *made = &materials->made[material];
        GLuint texture = made->draft.texture ? made->draft.texture : made->target.texture;
        gl_set_texture(program, kinds[material].uniform, kinds[material].unit, texture);
        if (texture && (material == MATERIAL_PLASMA || material == MATERIAL_SKY)) {
            gl_blend_levels(frame_blends_levels(frame));
        }
    }
    const struct pond_info *pond = frame->pond;
    double tiles[2];
    count_floor_tiles(frame, tiles);
    double width = tiles[0] * FLOOR_TILE * fmaxf(pond->width, pond->height);
    double height = width * tiles[1] / tiles[0];
    double scale = frame->shading->look.floor_scale;
    gl_set_vec2(program, "floor_tile", scale * width, scale * height);
    user_pictures_bind_floor(&materials->pictures, frame, program);
}

void materials_destroy(struct materials *materials) {
    for (int material = 0; material < MATERIAL_COUNT; material++) {
        gl_target_destroy(&materials->made[material].target);
        gl_target_destroy(&materials->made[material].draft);
        lazy_program_destroy(&materials->made[material].program);
    }
    user_pictures_destroy(&materials->pictures);
}
