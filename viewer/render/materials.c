#include "viewer/render/materials.h"

#include "common/maths.h"
#include "common/mem.h"
#include "viewer/render/shader_constants.h"
#include "viewer/render/visible_area.h"

#define FLOOR_TILE 0.6   // the side of the square that make_floor.frag measures by, in spans
#define FLOOR_DETAIL 1.5 // the texels along a floor that covers the pond, in sides of a texture
#define LEAST_SIDE 256.0
#define REFINING_SHARE 0.125 // texels that a frame draws, for each of its own pixels
enum {
    DRAFT_DIVISOR = 4 // of a side
};

static const struct {
    const char *shader, *uniform;
    enum texture_unit unit;
    double pace; // of its sweep, against the scenery's. Those that cost most also change least
} kinds[MATERIAL_COUNT] = {
    [MATERIAL_PLASMA] = {"materials/make_plasma.frag", "plasma_texture", UNIT_PLASMA, .pace = 0},
    [MATERIAL_FLOOR] = {"materials/make_floor.frag", "floor_texture", UNIT_FLOOR, .pace = 0.08},
    [MATERIAL_STONE] = {"materials/make_stone.frag", "stone_texture", UNIT_STONE, .pace = 0.08},
    [MATERIAL_SKY] = {"materials/make_sky.frag", "sky_texture", UNIT_SKY, .pace = 0.5},
    [MATERIAL_GRASS] = {"materials/make_grass.frag", "grass_texture", UNIT_GRASS, .pace = 0},
};

// What the generated floor's texture covers, in metres.
struct floor_cover {
    double left, top, width, height;
    double square; // the side of one that make_floor.frag measures by
};

// Tiles repeat. The others cover the pond, or for a screen of a long garden, its own part in finer detail.
static struct floor_cover find_floor_cover(const struct frame_context *frame) {
    const struct look *look = &frame->shading->look;
    const struct pond_info *pond = frame->pond;
    double square = FLOOR_TILE * look->floor_scale * frame_span(frame);
    if (look->floor == FLOOR_TILES) {
        return (struct floor_cover){(pond->width - square) / 2, (pond->height - square) / 2, square, square,
                                    square};
    }
    double box[4] = {0, 0, pond->width, pond->height};
    if (frame->placement->wall && fmaxf(pond->width, pond->height) > frame_span(frame)) {
        visible_area_floor(frame, box);
    }
    return (struct floor_cover){box[0], box[1], box[2] - box[0], box[3] - box[1], square};
}

static bool init_target(struct gl_target *target, enum material material, const struct recipe *recipe,
                        int divisor, struct error *error) {
    // Ten bits keep slopes and skies free of bands, and every OpenGL ES 3.0 device can draw to them.
    bool is_deep = material == MATERIAL_PLASMA || material == MATERIAL_SKY;
    bool mirrors = material == MATERIAL_FLOOR && recipe->kind != FLOOR_TILES;
    struct gl_texture_spec spec = {.width = (int)clamp(recipe->width / divisor, 1, gl_max_texture_size()),
                                   .height = (int)clamp(recipe->height / divisor, 1, gl_max_texture_size()),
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

static bool draw_band(struct materials *materials, enum material material, const struct gl_target *target,
                      const struct frame_context *frame, struct band band, struct error *error) {
    struct made_material *made = &materials->made[material];
    struct frame_context making = *frame;
    making.kind = made->recipe.kind;
    GLuint program = pass_begin(&making, &made->program, "shared/screen.vert", kinds[material].shader, error);
    if (!program) {
        return false;
    }
    const struct user_picture *sky = user_pictures_get(&materials->pictures, frame, PICTURE_SKY);
    gl_set_texture(program, "picture", UNIT_SOURCE, sky ? sky->texture : 0);
    gl_set_float(program, "picture_aspect", sky ? (double)sky->width / sky->height : 0);
    struct floor_cover cover = find_floor_cover(frame);
    gl_set_vec4(program, "squares", cover.left / cover.square, cover.top / cover.square,
                cover.width / cover.square, cover.height / cover.square);
    gl_target_bind(target);
    pass_begin_band(target, band);
    pass_fill();
    pass_end_band();
    return true;
}

static void make_mipmaps(const struct gl_target *target) {
    glBindTexture(GL_TEXTURE_2D, target->texture);
    glGenerateMipmap(GL_TEXTURE_2D);
}

static bool are_same(const double *numbers, const double *others, int count) {
    bool same = true;
    for (int i = 0; i < count; i++) {
        same &= numbers[i] == others[i];
    }
    return same;
}

// Draws a little of it again, if the light has changed.
static bool relight(struct materials *materials, enum material material, const struct frame_context *frame,
                    bool has_changed, struct error *error) {
    struct made_material *made = &materials->made[material];
    struct relighting relighting = {has_changed, kinds[material].pace * frame->relighting.laps};
    struct band band = sweep_next(&made->sweep, relighting, made->target.height);
    if (band.first < band.end && !draw_band(materials, material, &made->target, frame, band, error)) {
        return false;
    }
    if (band.first < band.end && (band.end == made->target.height || made->sweep.left <= 0)) {
        make_mipmaps(&made->target);
    }
    return true;
}

static bool begin(struct materials *materials, enum material material, const struct frame_context *frame,
                  const struct recipe *recipe, struct error *error) {
    struct made_material *made = &materials->made[material];
    const struct recipe old = made->recipe;
    bool same_size = old.width == recipe->width && old.height == recipe->height;
    bool same_light = are_same(old.light, recipe->light, COUNT_OF(old.light));
    bool same_look = made->target.texture && old.kind == recipe->kind &&
                     are_same(old.form, recipe->form, COUNT_OF(old.form)) &&
                     (same_light || frame->relighting.has_changed);
    made->recipe = *recipe;
    if (same_size && same_look) {
        return relight(materials, material, frame, !same_light, error);
    }
    made->sweep = (struct sweep){0};
    made->revision++;
    materials->has_drafts = true;
    if (frame->may_draft && same_look && !made->draft.texture) { // the old one will do
        made->draft = made->target;
        made->target = (struct gl_target){0};
    }
    // First, since in a browser this waits for all that has been drawn.
    if (!init_target(&made->target, material, recipe, 1, error)) {
        return false;
    }
    made->rows_left = made->target.height;
    if (frame->may_draft && !same_look) {
        if (!init_target(&made->draft, material, recipe, DRAFT_DIVISOR, error) ||
            !draw_band(materials, material, &made->draft, frame, (struct band){0, made->draft.height},
                       error)) {
            return false;
        }
        make_mipmaps(&made->draft);
    }
    return true;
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
            if (!draw_band(materials, material, &made->target, frame, (struct band){made->rows_left, end},
                           error)) {
                return false;
            }
            if (!made->rows_left) {
                make_mipmaps(&made->target);
            }
            if (frame->may_draft) {
                return true;
            }
        }
    }
    for (int material = 0; material < MATERIAL_COUNT; material++) {
        struct made_material *made = &materials->made[material];
        made->revision += made->draft.texture != 0;
        gl_target_destroy(&made->draft);
    }
    materials->has_drafts = false;
    return true;
}

// For a texture this many metres long: no more than the picture can show of the nearest water.
static double texture_side(const struct frame_context *frame, double metres) {
    double half[2];
    camera_extent(frame->camera, frame->aspect, half);
    double metres_across = 2 * half[0] * (frame->camera->perspective ? frame->camera->eye.z : 1);
    double pixels = frame_pixels_across(frame) * metres / metres_across;
    return clamp(exp2(ceil(log2(pixels))), LEAST_SIDE, frame->quality->texture);
}

static struct recipe floor_recipe(const struct frame_context *frame) {
    const struct look *look = &frame->shading->look;
    struct floor_cover cover = find_floor_cover(frame);
    struct recipe recipe = {.kind = look->floor,
                            .form = {cover.left / cover.square, cover.top / cover.square,
                                     cover.width / cover.square, cover.height / cover.square}};
    double longer = fmax(cover.width, cover.height);
    double side = look->floor == FLOOR_TILES ? texture_side(frame, frame_span(frame))
                                             : FLOOR_DETAIL * texture_side(frame, longer);
    recipe.width = ceil(side * (cover.width / longer));
    recipe.height = ceil(side * (cover.height / longer));
    recipe.light[0] = look->floor == FLOOR_PEBBLES ? look->sun_angle : 0;
    return recipe;
}

static struct recipe sky_recipe(const struct materials *materials, const struct frame_context *frame) {
    const struct look *look = &frame->shading->look;
    const struct user_picture *sky = user_pictures_get(&materials->pictures, frame, PICTURE_SKY);
    const double *tint = look->sun_colour;
    bool perspective = frame->camera->perspective;
    double side = texture_side(frame, fmaxf(frame->pond->width, frame->pond->height));
    if (look->style != STYLE_OCEAN) { // seen only in reflections, it needs less detail
        side /= 2;
    }
    return (struct recipe){
        .width = perspective ? 2 * side : side,
        .height = perspective ? side / 2 : side,
        .kind = sky ? SKY_PICTURE : look->sky,
        .form = {sky ? sky->id : 0, perspective, look->style},
        .light = {look->sun_angle, look->ambient, tint[0], tint[1], tint[2], look->maples, look->blossom}};
}

static struct recipe recipe_of(const struct materials *materials, const struct frame_context *frame,
                               enum material material) {
    const struct look *look = &frame->shading->look;
    double side = texture_side(frame, frame_span(frame));
    bool floor_is_hidden =
        user_pictures_get(&materials->pictures, frame, PICTURE_FLOOR) && !frame_has_logo(frame);
    if (material == MATERIAL_PLASMA && (look->bump > 0 || look->style == STYLE_POOL)) {
        return (struct recipe){.width = PLASMA_SIDE, .height = PLASMA_SIDE};
    }
    if (material == MATERIAL_FLOOR && look->style == STYLE_POOL && !floor_is_hidden) {
        return floor_recipe(frame);
    }
    if (material == MATERIAL_STONE && frame_has_ground(frame)) {
        return (struct recipe){.width = side, .height = side, .kind = look->land, .light = {look->sun_angle}};
    }
    if (material == MATERIAL_GRASS && frame_has_ground(frame) && look->land == LAND_GARDEN) {
        return (struct recipe){.width = side / 2, .height = side / 2};
    }
    if (material == MATERIAL_SKY && look_is_natural(look)) {
        return sky_recipe(materials, frame);
    }
    return (struct recipe){0};
}

bool materials_prepare(struct materials *materials, const struct frame_context *frame, struct error *error) {
    user_pictures_update(&materials->pictures, frame);
    for (int material = 0; material < MATERIAL_COUNT; material++) {
        struct recipe recipe = recipe_of(materials, frame, material);
        if (recipe.width == 0) {
            materials->made[material].sweep = (struct sweep){0};
        } else if (!begin(materials, material, frame, &recipe, error)) {
            return false;
        }
    }
    return !materials->has_drafts || frame->keeps_drafts || go_on(materials, frame, error);
}

bool materials_are_catching_up(const struct materials *materials) {
    bool is_behind = false;
    for (int material = 0; material < MATERIAL_COUNT; material++) {
        is_behind |= materials->made[material].sweep.left > 0;
    }
    return is_behind;
}

void materials_bind(const struct materials *materials, const struct frame_context *frame, GLuint program) {
    for (int material = 0; material < MATERIAL_COUNT; material++) {
        const struct made_material *made = &materials->made[material];
        GLuint texture = made->draft.texture ? made->draft.texture : made->target.texture;
        gl_set_texture(program, kinds[material].uniform, kinds[material].unit, texture);
        if (texture && (material == MATERIAL_PLASMA || material == MATERIAL_SKY)) {
            gl_set_filter(frame_filter(frame));
        }
    }
    struct floor_cover cover = find_floor_cover(frame);
    gl_set_vec4(program, "floor_place", cover.left, cover.top, 1 / cover.width, 1 / cover.height);
    user_pictures_bind_floor(&materials->pictures, frame, program);
}

void materials_unfilter_bumps(const struct materials *materials) {
    const struct made_material *made = &materials->made[MATERIAL_PLASMA];
    if (!made->draft.texture) {
        glActiveTexture(GL_TEXTURE0 + UNIT_PLASMA);
        gl_set_filter(GL_NEAREST_MIPMAP_NEAREST);
    }
}

void materials_destroy(struct materials *materials) {
    for (int material = 0; material < MATERIAL_COUNT; material++) {
        gl_target_destroy(&materials->made[material].target);
        gl_target_destroy(&materials->made[material].draft);
        lazy_program_destroy(&materials->made[material].program);
    }
    user_pictures_destroy(&materials->pictures);
}
