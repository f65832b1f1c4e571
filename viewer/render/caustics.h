// The sunlight that reaches the floor. A lattice of rays is bent by the real surface, bumps included, and
// drawn where it lands, each patch as bright as it has been squeezed.
#pragma once

#include "viewer/render/materials.h"

// Zero-initialise.
struct caustics {
    struct gl_target grounds, rays, patches, light, blurred;
    unsigned stage; // that `grounds` is for
    struct sweep sweep;
    struct lazy_program ground, bend, spread, land, blur, estimate;
    float place[4]; // of the rays on the surface: left, top, width and height in metres
};

// Between rays, in metres.
double caustics_spacing(const struct frame_context *frame);
// It changes the program in use, and leaves `blurred` bound, for any shadows.
bool caustics_draw(struct caustics *caustics, const struct frame_context *frame,
                   const struct materials *materials, struct error *error);
// After those. Until then, `blurred` cannot be read.
void caustics_finish(const struct caustics *caustics, const struct frame_context *frame);
void caustics_bind(const struct caustics *caustics, const struct frame_context *frame, GLuint program);
void caustics_destroy(struct caustics *caustics);
