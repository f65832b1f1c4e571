// What is drawn once for each stage, and then laid over the water.
#pragma once

#include "viewer/render/materials.h"

// Zero-initialise. A layer that is not needed has no texture.
struct scenery {
    struct gl_target land;   // with no mesh. In perspective it has the sky too
    struct gl_target plants; // as they stand in still air
    struct gl_target sway;   // see shaders/scenery/make_sway.frag
    struct lazy_program draw_land, draw_backdrop, draw_plants, draw_sway;
    // What `land` was drawn with.
    unsigned stage;
    unsigned materials; // their revision
    struct sweep sweep;
    // A plant spans many rows. So as the light changes, they are drawn a few at a time into this, which then
    // takes the place of `plants`.
    struct gl_target next_plants;
    double plants_done; // the share of them that it has
    bool plants_are_stale;
};

// With blending on. It changes the target and the program in use.
bool scenery_update(struct scenery *scenery, const struct frame_context *frame,
                    const struct materials *materials, const struct gl_target *canvas, struct error *error);
bool scenery_is_catching_up(const struct scenery *scenery);
void scenery_destroy(struct scenery *scenery);
