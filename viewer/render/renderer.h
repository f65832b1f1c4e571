// Draws the water in the look's style.
#pragma once

#include "viewer/render/bodies.h"
#include "viewer/render/output.h"
#include "viewer/render/scenery.h"
#include "viewer/render/sorting.h"

// Zero-initialise.
struct renderer {
    struct materials materials;
    struct caustics caustics;
    struct bodies bodies;
    struct scenery scenery;
    struct sorting sorting;
    struct output output;
    struct lazy_program water[STYLE_COUNT], distance, overlay, marks, land, backdrop;
    struct gl_target canvas, distances; // see shaders/position.glsl
    GLuint depth;
};

// Into the default framebuffer. It fails only if the driver cannot do its part.
bool renderer_draw(struct renderer *renderer, const struct pass *pass, struct error *error);
// What the picture needs of a surface with cells of this size.
struct height_detail renderer_surface_detail(const struct pass *pass, float cell);
void renderer_draw_blank(int width, int height);
void renderer_destroy(struct renderer *renderer);
