// Draws the fish and floaters, and their shadows.
#pragma once

#include "viewer/render/caustics.h"
#include "viewer/render/lamps.h"
#include "viewer/render/painted.h"

// Zero-initialise.
struct bodies {
    struct lazy_program programs[POSE_LISTS], shadow;
    GLuint mottling;
    struct lamps lamps;
    struct painted painted; // kept up to date by the owner
    // The fish as they would look through level water, which the water's own shader then bends. It reaches
    // past the canvas, so that ripples find the fish that a wall's next screen shows.
    struct gl_target fish_layer;
    float layer_zoom[2]; // the share of it that the canvas covers
    float fish_depth;    // a typical one's, in metres
    struct buffer fish_boxes;
};

// These change the program in use.
// Over the caustics, which must be bound.
bool bodies_draw_shadows(struct bodies *bodies, const struct frame_context *frame,
                         const struct materials *materials, const struct caustics *caustics,
                         struct error *error);
// Into the fish's layer, with blending on. `caustics` may be NULL.
bool bodies_draw_fish(struct bodies *bodies, const struct frame_context *frame,
                      const struct materials *materials, const struct caustics *caustics,
                      const struct gl_target *canvas, struct error *error);
// For the shader of the water.
void bodies_bind(const struct bodies *bodies, const struct frame_context *frame, GLuint program);
// Runs the program in use, whose vertex shader is baked/fish.vert, wherever the fish's layer may show.
void bodies_fill_round_fish(struct bodies *bodies, const struct frame_context *frame, GLuint program);
// Over the present target. `distances` is as in shaders/shared/position.glsl.
bool bodies_draw_floaters(struct bodies *bodies, const struct frame_context *frame,
                          const struct materials *materials, GLuint distances, struct error *error);
void bodies_destroy(struct bodies *bodies);
