// The scene's own floor, sky and floating pictures, as textures.
#pragma once

#include "viewer/render/frame_context.h"
#include "viewer/render/picture_upload.h"

// Zero-initialise.
struct user_pictures {
    struct user_picture {
        GLuint texture;
        uint32_t id;
        int width, height;
        float backing; // what sets it off as a logo: 1 for pale ground, -1 for dark, and 0 if it has its own
        int skipped;   // levels that were left out, for being finer than the frame could show
        bool is_too_coarse; // for the frame as it now is, so it should be set again
    } slots[PICTURE_COUNT];
    struct arrival {
        uint32_t id; // 0 if none is on its way to that slot
        struct picture_upload upload;
        int skipped; // by choice, where the upload may skip more for the GPU's limit
    } arrivals[PICTURE_COUNT];
};

// It takes `rgba` over, and will free it. The picture is used until the look names no picture there.
void user_pictures_set(struct user_pictures *pictures, enum picture_slot slot, uint32_t id, uint8_t *rgba,
                       int width, int height);
// The id of the last that was set there. It is 0 if there is none, or if that should be set again.
uint32_t user_pictures_newest(const struct user_pictures *pictures, enum picture_slot slot);
bool user_pictures_are_arriving(const struct user_pictures *pictures);
// NULL if the scene has none in that slot, or it has not come yet.
const struct user_picture *user_pictures_get(const struct user_pictures *pictures,
                                             const struct frame_context *frame, enum picture_slot slot);
// Call in each frame. It uploads those that are arriving, and drops those that are no longer used.
void user_pictures_update(struct user_pictures *pictures, const struct frame_context *frame);
// Sets the uniforms of shaders/water/floor.glsl and shaders/water/logo.glsl.
void user_pictures_bind_floor(const struct user_pictures *pictures, const struct frame_context *frame,
                              GLuint program);
void user_pictures_destroy(struct user_pictures *pictures);
