// The scene's own floor, sky and floating pictures, as textures.
#pragma once

#include "viewer/render/frame_context.h"

// Zero-initialise.
struct user_pictures {
    struct user_picture {
        GLuint texture;
        uint32_t id;
        int width, height;
        float backing; // what sets it off as a logo: 1 for pale ground, -1 for dark, and 0 if it has its own
    } slots[PICTURE_COUNT];
};

// `rgba` is overwritten. It is used until the look names no picture there.
void user_pictures_set(struct user_pictures *pictures, enum picture_slot slot, uint32_t id, uint8_t *rgba,
                       int width, int height);
// NULL if the scene has none in that slot, or it has not come yet.
const struct user_picture *user_pictures_get(const struct user_pictures *pictures,
                                             const struct frame_context *frame, enum picture_slot slot);
void user_pictures_drop_unused(struct user_pictures *pictures, const struct frame_context *frame);
// Sets the uniforms of shaders/water/floor.glsl and shaders/water/logo.glsl.
void user_pictures_bind_floor(const struct user_pictures *pictures, const struct frame_context *frame,
                              GLuint program);
void user_pictures_destroy(struct user_pictures *pictures);
