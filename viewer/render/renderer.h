// Draws the water in the look's style. renderer.c lists a frame's passes, in order.
#pragma once

#include "viewer/render/baked_floor.h"
#include "viewer/render/bodies.h"
#include "viewer/render/classifier.h"
#include "viewer/render/output.h"
#include "viewer/render/scenery.h"

// Zero-initialise.
struct renderer {
    struct materials materials;
    struct caustics caustics;
    struct bodies bodies;
    struct scenery scenery;
    struct baked_floor baked_floor;
    struct classifier classifier;
    struct output output;
    struct lazy_program water[STYLE_COUNT], baked_water, baked_fish, distance, overlay, swaying, marks, land,
        backdrop;
    struct gl_target canvas;      // the picture, where it has yet to be scaled, dimmed or fitted to a wall
    struct gl_target small_water; // see frame_enlarges_water
    struct gl_target distances;   // see shaders/shared/position.glsl
    // During a frame. The picture is drawn on the canvas, or else straight on the destination.
    const struct gl_target *picture, *destination;
};

// `destination` needs a depth buffer, and is left bound. It fails only if the driver cannot do its part.
bool renderer_draw(struct renderer *renderer, const struct frame_context *frame,
                   const struct gl_target *destination, struct error *error);
// Sets the GPU to work on what needs no land, for a caller who has yet to work that out.
bool renderer_get_ahead(struct renderer *renderer, const struct frame_context *frame, struct error *error);
bool renderer_needs_only_slopes(const struct frame_context *frame);
// What the picture needs of a surface with cells of this size.
struct height_detail renderer_surface_detail(const struct frame_context *frame, float cell);
// Whether it has more to do in the next frame, even if nothing else changes.
bool renderer_has_work_left(const struct renderer *renderer);
// Likewise, but only as the ticks go by.
bool renderer_is_catching_up(const struct renderer *renderer);
void renderer_draw_blank(const struct gl_target *destination);
void renderer_destroy(struct renderer *renderer);
