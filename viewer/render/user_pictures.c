#include "viewer/render/user_pictures.h"

#include "common/maths.h"

#define DARK_LUMA 100 // of 255
#define DARK_SHARE 0.2
#define OPAQUE_SHARE 0.9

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

// Where a good part of it is dark, that is what would be lost on a pond's floor.
static float choose_backing(const uint8_t *rgba, int width, int height) {
    double covered = 0;
    double dark = 0;
    for (const uint8_t *pixel = rgba; pixel < rgba + (size_t)4 * width * height; pixel += 4) {
        double luma = 0.3 * pixel[0] + 0.59 * pixel[1] + 0.11 * pixel[2];
        covered += pixel[3] / 255.0;
        dark += luma < DARK_LUMA ? pixel[3] / 255.0 : 0;
    }
    if (covered > OPAQUE_SHARE * width * height) {
        return 0;
    }
    return dark > DARK_SHARE * covered ? 1 : -1;
}

void user_pictures_set(struct user_pictures *pictures, enum picture_slot slot, uint32_t id, uint8_t *rgba,
                       int width, int height) {
    float backing = slot == PICTURE_FLOOR ? choose_backing(rgba, width, height) : 0;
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
    struct user_picture *picture = &pictures->slots[slot];
    glDeleteTextures(1, &picture->texture);
    struct gl_texture_spec spec = {width,          height,           GL_RGBA8,
                                   GL_RGBA,        GL_UNSIGNED_BYTE, rgba,
                                   .smooth = true, .mipmaps = true,  .wrap = GL_MIRRORED_REPEAT};
    *picture = (struct user_picture){gl_texture(&spec), id, width, height, backing};
}

const struct user_picture *user_pictures_get(const struct user_pictures *pictures,
                                             const struct frame_context *frame, enum picture_slot slot) {
    uint32_t id = frame->shading->picture_ids[slot];
    const struct user_picture *picture = &pictures->slots[slot];
    // In a slide show, the last floor or sky stays until the next has come.
    return id && picture->id && (id == picture->id || slot < PICTURE_FLOATER) ? picture : NULL;
}

void user_pictures_drop_unused(struct user_pictures *pictures, const struct frame_context *frame) {
    for (int slot = 0; slot < PICTURE_COUNT; slot++) {
        if (pictures->slots[slot].id && !frame->shading->picture_ids[slot]) {
            glDeleteTextures(1, &pictures->slots[slot].texture);
            pictures->slots[slot] = (struct user_picture){0};
        }
    }
}

void user_pictures_bind_floor(const struct user_pictures *pictures, const struct frame_context *frame,
                              GLuint program) {
    const struct user_picture *picture = user_pictures_get(pictures, frame, PICTURE_FLOOR);
    const struct look *look = &frame->shading->look;
    const struct pond_info *pond = frame->pond;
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
    gl_set_float(program, "logo_backing", picture ? picture->backing : 0);
}

void user_pictures_destroy(struct user_pictures *pictures) {
    for (int slot = 0; slot < PICTURE_COUNT; slot++) {
        glDeleteTextures(1, &pictures->slots[slot].texture);
    }
}
