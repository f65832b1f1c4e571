// An OpenGL context with no display: on a GPU where there is one, on a software rasteriser otherwise.
#pragma once

#include "common/error.h"

// A device that lacks these is passed over.
struct egl_needs {
    bool float_targets;
    int texture_side;
};

// Makes the context current on the calling thread. NULL on failure.
struct egl *egl_create(struct egl_needs needs, struct error *error);
void egl_destroy(struct egl *egl);
