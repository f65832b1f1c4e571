// A pool's floor as it looks from the top under level water, which shaders/baked/water.frag then only bends.
// It lies along the pond's axes, and reaches past the picture, as ripples let the eye do.
#pragma once

#include "viewer/render/materials.h"

// Zero-initialise. It has no textures unless the frame bakes its floor.
struct baked_floor {
    struct gl_target floor, water; // see shaders/baked/bake_floor.frag
    float place[4];                // left, top, width and height, in metres
    struct lazy_program program;
    unsigned stage;
    struct sweep sweep;
    // A new slide, or a finer material, is baked a few rows at a time into this, which then takes `floor`'s
    // place.
    struct gl_target next_floor;
    int rows_left;
    uint32_t revision; // of what it is made of
};

// It changes the target and the program in use.
bool baked_floor_update(struct baked_floor *baked, const struct frame_context *frame,
                        const struct materials *materials, struct error *error);
// After materials_bind.
void baked_floor_bind(const struct baked_floor *baked, GLuint program);
void baked_floor_destroy(struct baked_floor *baked);
