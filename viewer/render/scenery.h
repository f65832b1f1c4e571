// What is drawn once for each stage, and then laid over the water.
#pragma once

#include "viewer/render/materials.h"

// Zero-initialise. A layer that is not needed has no texture.
struct scenery {
    struct gl_target land;         // with no mesh. In perspective it has the sky too
    struct gl_target plants;       // as they stand in still air
    struct gl_target sway;         // see shaders/scenery/make_sway.frag
    struct gl_target floor, water; // see shaders/water/bake_floor.frag
    struct lazy_program bake, draw_land, draw_backdrop, draw_plants, draw_sway;
    unsigned stage;
    struct sweep sweep;
    // A plant spans many rows. So as the light changes, they are drawn a few at a time into this, which then
    // takes the place of `plants`.
    struct gl_target next_plants;
    double plants_done; // the share of them that it has
    bool plants_are_stale;
};

// It changes the target and the program in use.
bool scenery_update(struct scenery *scenery, const struct frame_context *frame,
                    const struct materials *materials, const struct gl_target *canvas, struct error *error);
bool scenery_is_catching_up(const struct scenery *scenery);
// After materials_bind.
void scenery_bind(const struct scenery *scenery, GLuint program);
void scenery_destroy(struct scenery *scenery);
