// Draws the water in the look's style.
#pragma once

#include "viewer/render/bodies.h"
#include "viewer/render/output.h"
#include "viewer/render/scenery.h"

// Zero-initialise.
struct renderer {
    struct materials materials;
    struct caustics caustics;
    struct bodies bodies;
    struct scenery scenery;
    struct output output;
    struct lazy_program water[STYLE_COUNT], distance, sort, land, backdrop;
    struct gl_target canvas, distances; // see shaders/position.glsl
    GLuint depth;
    unsigned sorted_stage;
};

// Into the default framebuffer. It fails only if the driver cannot do its part.
bool renderer_draw(struct renderer *renderer, const struct pass *pass, struct error *error);
// Whether a cell of the surface may be smaller than a pixel or a ray of light.
bool renderer_needs_mipmaps(const struct pass *pass, float cell);
void renderer_draw_blank(int width, int height);
void renderer_destroy(struct renderer *renderer);
