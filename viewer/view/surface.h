// The water's surface at the moment on show: both layers, blended between two ticks and added up.
#pragma once

#include "viewer/camera/camera.h"
#include "viewer/view/playout.h"
#include "viewer/view/shore_fill.h"

// Zero-initialise.
struct surface {
    struct layer_shape shape, swell_shape;
    struct buffer heights, ripples, coarse_swell, broad, scratch;
    struct buffer swell; // its spline's coefficients
    bool has_swell;
    struct shore_fill shore;
};

// `strength` scales both layers, and `ripple_gain` the ripples again.
void surface_compose(struct surface *surface, const struct playout *playout, float strength,
                     float ripple_gain, bool keeps_ripples);

// On `shape`, in metres.
static inline const float *surface_heights(const struct surface *surface) {
    return (const float *)surface->heights.data;
}

// Likewise without the swell, if it was composed with `keeps_ripples`.
static inline const float *surface_ripples(const struct surface *surface) {
    return surface->ripples.size ? (const float *)surface->ripples.data : surface_heights(surface);
}

// The swell by itself, on a grid just fine enough for its slopes, whose shape this sets.
const float *surface_swell(struct surface *surface, struct layer_shape *shape);
// Likewise the whole surface without its short ripples.
const float *surface_broad(struct surface *surface, struct layer_shape *shape);

// Sets `place` to where a ray first meets the water, in metres, unless it never does.
void surface_pick(const struct surface *surface, struct vector from, struct vector along, double place[2]);
void surface_destroy(struct surface *surface);
