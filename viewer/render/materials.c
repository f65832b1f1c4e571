#include "viewer/render/materials.h"

#include <string.h>

#include "common/maths.h"

#define FLOOR_TILE 0.6   // the side of the square that make_floor.frag measures by, in lengths of the pond
#define FLOOR_DETAIL 1.5 // the texels along a floor that covers the pond, in sides of a texture
#define LEAST_SIDE 256.0

static const struct {
    const char *shader, *uniform;
    enum texture_unit unit;
} kinds[MATERIAL_COUNT] = {
    [MATERIAL_PLASMA] = {"make_plasma.frag", "plasma_texture", UNIT_PLASMA},
    [MATERIAL_FLOOR] = {"make_floor.frag", "floor_texture", UNIT_FLOOR},
    [MATERIAL_STONE] = {"make_stone.frag", "stone_texture", UNIT_STONE},
    [MATERIAL_SKY] = {"make_sky.frag", "sky_texture", UNIT_SKY},
    [MATERIAL_GRASS] = {"make_grass.frag", "grass_texture", UNIT_GRASS},
};

static void halve(uint8_t *rgba, int *width, int *height) {
    int right = *width > 1 ? 4 : 0;
    int below = *height > 1 ? 4 * *width : 0;
    int stride = 4 * *width;
    *width = max_int(*width / 2, 1);
    *height = max_int(*height / 2, 1);
    for (int y = 0; y < *height; y++) {
        for (int i = 0; i < 4 * *width; i++) {
            const uint8_t *in = rgba + 2 * y * stride + i + i / 4 * 4;
            rgba[4 * y * *width + i] = (uint8_t)((in[0] + in[right] + in[below] + in[below + right] + 2) / 4);
        }
    }
}

void materials_set_picture(struct materials *materials, enum picture_slot slot, uint32_t id, uint8_t *rgba,
                           int width, int height) {
    // Colours are multiplied by their alpha, but in the sky what is transparent shows white.
    for (size_t i = 0; i < (size_t)4 * width * height; i++) {
        int alpha = rgba[i | 3];
        if (i % 4 != 3) {
            rgba[i] =
                (uint8_t)(slot != PICTURE_SKY ? rgba[i] * alpha / 255 : 255 - (255 - rgba[i]) * alpha / 255);
        }
    }
    while (max_int(width, height) > gl_max_texture_size()) {
        halve(rgba, &width, &height);
    }
    struct user_picture *picture = &materials->pictures[slot];
    glDeleteTextures(1, &picture->texture);
    struct gl_texture_spec spec = {width,          height,           GL_RGBA8,
                                   GL_RGBA,        GL_UNSIGNED_BYTE, rgba,
                                   .smooth = true, .mipmaps = true,  .wrap = GL_MIRRORED_REPEAT};
    *picture = (struct user_picture){gl_texture(&spec), id, width, height};
}

const struct user_picture *materials_picture(const struct materials *materials, const struct pass *pass,
                                             enum picture_slot slot) {
    uint32_t id = pass->shading->picture_ids[slot];
    const struct user_picture *picture = &materials->pictures[slot];
    // In a slide show, the last floor or sky stays until the next has come.
    return id && picture->id && (id == picture->id || slot < PICTURE_FLOATER) ? picture : NULL;
}

static void drop_unused_pictures(struct materials *materials, const struct pass *pass) {
    for (int slot = 0; slot < PICTURE_COUNT; slot++) {
        if (materials->pictures[slot].id && !pass->shading->picture_ids[slot]) {
            glDeleteTextures(1, &materials->pictures[slot].texture);
            materials->pictures[slot] = (struct user_picture){0};
        }
    }
}

// How many such squares the generated floor's texture holds. Tiles repeat, and the others cover the pond.
static void count_floor_tiles(const struct pass *pass, double tiles[2]) {
    const struct look *look = &pass->shading->look;
    double side = FLOOR_TILE * look->floor_scale * fmaxf(pass->pond->width, pass->pond->height);
    tiles[0] = look->floor == FLOOR_TILES ? 1 : pass->pond->width / side;
    tiles[1] = look->floor == FLOOR_TILES ? 1 : pass->pond->height / side;
}

// The first two numbers of `recipe` are the texture's size, and the third its kind.
static bool make(struct materials *materials, enum material material, const struct pass *pass,
                 const double recipe[8], struct error *error) {
    struct gl_target *target = &materials->made[material].target;
    bool same = target->texture != 0;
    for (int i = 0; i < 8; i++) {
        same &= materials->made[material].recipe[i] == recipe[i];
        materials->made[material].recipe[i] = recipe[i];
    }
    if (same) {
        return true;
    }
    // Ten bits keep slopes and skies free of bands, and every OpenGL ES 3.0 device can draw to them.
    bool is_deep = material == MATERIAL_PLASMA || material == MATERIAL_SKY;
    struct gl_texture_spec spec = {
        min_int((int)recipe[0], gl_max_texture_size()),
        min_int((int)recipe[1], gl_max_texture_size()),
        is_deep ? GL_RGB10_A2 : GL_RGBA8,
        GL_RGBA,
        is_deep ? GL_UNSIGNED_INT_2_10_10_10_REV : GL_UNSIGNED_BYTE,
        .smooth = true,
        .mipmaps = true,
        .wrap = material == MATERIAL_FLOOR && recipe[2] != FLOOR_TILES ? GL_MIRRORED_REPEAT : GL_REPEAT};
    GLuint program;
    if (!gl_target_init(target, &spec, error) ||
        !(program = pass_begin(pass, &materials->made[material].program, "screen.vert",
                               kinds[material].shader, error))) {
        return false;
    }
    const struct user_picture *sky = materials_picture(materials, pass, PICTURE_SKY);
    gl_set_texture(program, "picture", UNIT_SOURCE, sky ? sky->texture : 0);
    gl_set_float(program, "picture_aspect", sky ? (double)sky->width / sky->height : 0);
    gl_set_int(program, "kind", (int)recipe[2]);
    double tiles[2];
    count_floor_tiles(pass, tiles);
    gl_set_vec2(program, "tiles_across", tiles[0], tiles[1]);
    pass_fill();
    glBindTexture(GL_TEXTURE_2D, target->texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T,
                    material == MATERIAL_SKY ? GL_CLAMP_TO_EDGE : (GLint)spec.wrap);
    glGenerateMipmap(GL_TEXTURE_2D);
    return true;
}

// No more than the picture can show of the nearest water, since the first picture waits for them all.
static double texture_side(const struct pass *pass) {
    double half[2];
    camera_extent(pass->camera, pass->aspect, half);
    double metres_across = 2 * half[0] * (pass->camera->perspective ? pass->camera->eye.z : 1);
    double pixels = pass_pixels_across(pass) * fmaxf(pass->pond->width, pass->pond->height) / metres_across;
    return clamp(exp2(ceil(log2(pixels))), LEAST_SIDE, pass->quality->texture);
}

bool materials_prepare(struct materials *materials, const struct pass *pass, struct error *error) {
    drop_unused_pictures(materials, pass);
    const struct look *look = &pass->shading->look;
    const struct user_picture *sky = materials_picture(materials, pass, PICTURE_SKY);
    const double *tint = look->sun_colour;
    double side = texture_side(pass);
    bool natural = look_is_natural(look);
    bool sees_floor = look->style == STYLE_POOL &&
                      (!materials_picture(materials, pass, PICTURE_FLOOR) || look->floor_picture_width > 0);
    bool sees_stone = pass_has_ground(pass);
    double tiles[2];
    count_floor_tiles(pass, tiles);
    double floor_side =
        look->floor == FLOOR_TILES ? side : FLOOR_DETAIL * side * look->floor_scale * FLOOR_TILE;
    // Seen only in reflections, a sky needs less detail.
    double sky_side = look->style == STYLE_OCEAN ? side : side / 2;
    const double recipes[MATERIAL_COUNT][8] = {
        [MATERIAL_PLASMA] = {look->bump > 0 ? 512 : 0, 512},
        [MATERIAL_FLOOR] = {sees_floor ? ceil(floor_side * tiles[0]) : 0, ceil(floor_side * tiles[1]),
                            look->floor, look->sun_angle, tiles[0], tiles[1]},
        [MATERIAL_STONE] = {sees_stone ? side : 0, side, look->land, look->sun_angle},
        [MATERIAL_GRASS] = {sees_stone && look->land == LAND_GARDEN ? side / 2 : 0, side / 2},
        [MATERIAL_SKY] = {natural ? 2 * sky_side : 0, sky_side / 2, look->sky, look->sun_angle, look->ambient,
                          sky ? sky->id : 0, tint[0] + 256 * (tint[1] + 256 * tint[2])},
    };
    for (int material = 0; material < MATERIAL_COUNT; material++) {
        if (recipes[material][0] > 0 && !make(materials, material, pass, recipes[material], error)) {
            return false;
        }
    }
    return true;
}

static void bind_floor_picture(const struct materials *materials, const struct pass *pass, GLuint program) {
    const struct user_picture *picture = materials_picture(materials, pass, PICTURE_FLOOR);
    const struct look *look = &pass->shading->look;
    const struct pond_info *pond = pass->pond;
    gl_set_texture(program, "floor_picture", UNIT_FLOOR_PICTURE, picture ? picture->texture : 0);
    double width = 0;
    double aspect = picture ? (double)picture->width / picture->height : 1;
    double cosine = cos(radians(look->floor_picture_angle));
    double sine = sin(radians(look->floor_picture_angle));
    if (picture && look->floor_picture_width > 0) {
        width = look->floor_picture_width;
    } else if (picture) { // as large as it needs to cover the pond, turned as it is
        width = look->floor_scale * fmax(fabs(cosine) * pond->width + fabs(sine) * pond->height,
                                         aspect * (fabs(sine) * pond->width + fabs(cosine) * pond->height));
    }
    gl_set_vec4(program, "picture_place", look->floor_picture_x * pond->width,
                look->floor_picture_y * pond->height, width, width / aspect);
    gl_set_vec2(program, "picture_turn", cosine, sine);
    gl_set_int(program, "picture_covers", look->floor_picture_width == 0);
}

void materials_bind(const struct materials *materials, const struct pass *pass, GLuint program) {
    for (int material = 0; material < MATERIAL_COUNT; material++) {
        gl_set_texture(program, kinds[material].uniform, kinds[material].unit,
                       materials->made[material].target.texture);
        if ((material == MATERIAL_PLASMA || material == MATERIAL_SKY) &&
            materials->made[material].target.texture) {
            gl_blend_levels(pass_blends_levels(pass));
        }
    }
    const struct pond_info *pond = pass->pond;
    double tiles[2];
    count_floor_tiles(pass, tiles);
    double width = tiles[0] * FLOOR_TILE * fmaxf(pond->width, pond->height);
    double height = width * tiles[1] / tiles[0];
    double scale = pass->shading->look.floor_scale;
    gl_set_vec2(program, "floor_tile", scale * width, scale * height);
    bind_floor_picture(materials, pass, program);
}

void materials_destroy(struct materials *materials) {
    for (int material = 0; material < MATERIAL_COUNT; material++) {
        gl_target_destroy(&materials->made[material].target);
        lazy_program_destroy(&materials->made[material].program);
    }
    for (int slot = 0; slot < PICTURE_COUNT; slot++) {
        glDeleteTextures(1, &materials->pictures[slot].texture);
    }
}
