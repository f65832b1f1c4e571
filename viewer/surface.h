// The water's surface at the moment on show: both layers, blended between two ticks and added up.
#pragma once

#include "viewer/playout.h"

// Zero-initialise.
struct surface {
    struct layer_shape shape;
    struct buffer heights, swell, scratch;
};

// Returns the heights on `shape`, in metres, times `strength`. They are the caller's until the next call.
float *surface_compose(struct surface *surface, const struct playout *playout, float strength);
void surface_destroy(struct surface *surface);
