// The passes that draw the water itself, in every style. renderer.c says when each is needed.
#pragma once

#include "viewer/render/renderer_state.h"

// Draws how far the water's mesh is from the camera, into a target of its own.
bool water_draw_distances(struct renderer *renderer, const struct frame_context *frame, struct error *error);

// The rest draw on the bound picture.
bool water_draw_facets(struct renderer *renderer, const struct frame_context *frame, struct error *error);
// Sorts the pixels of a mesh into those of open water and those near the shore.
bool water_classify(struct renderer *renderer, const struct frame_context *frame, struct error *error);
bool water_draw_smooth(struct renderer *renderer, const struct frame_context *frame, struct error *error);
// A pool from the top, over its baked floor; and then the fish in it.
bool water_draw_baked(struct renderer *renderer, const struct frame_context *frame, struct error *error);
bool water_overlay_fish(struct renderer *renderer, const struct frame_context *frame, struct error *error);
// The waves of a mesh hide and show the land, so it cannot be kept with the scenery.
bool water_draw_land_and_sky(struct renderer *renderer, const struct frame_context *frame,
                             struct error *error);
