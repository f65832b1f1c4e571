// What never moves, drawn once for each stage and then laid over the water.
#pragma once

#include "viewer/render/materials.h"

// Zero-initialise. A layer that is not needed has no texture.
struct scenery {
    struct gl_target front;        // of the floaters: plants, and from the top the land too
    struct gl_target behind;       // in perspective with no mesh: the land and the sky
    struct gl_target floor, water; // see shaders/water/bake_floor.frag
    struct lazy_program bake, land, backdrop, plants;
    unsigned stage;
};

// It changes the target and the program in use.
bool scenery_update(struct scenery *scenery, const struct frame_context *frame,
                    const struct materials *materials, const struct gl_target *canvas, struct error *error);
// After materials_bind.
void scenery_bind(const struct scenery *scenery, GLuint program);
void scenery_destroy(struct scenery *scenery);
