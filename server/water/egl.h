// An OpenGL context with no display: on a GPU where there is one, on a software rasteriser otherwise.
#pragma once

#include "common/error.h"

enum {
    RENDERER_SIZE = 128
};

// Makes the context current on the calling thread, and logs which device it chose. NULL on failure.
struct egl *egl_create(bool require_gpu, struct error *error);
// Replaces the context, after it was lost.
bool egl_renew(struct egl *egl, struct error *error);
// The driver's name for the device.
const char *egl_renderer(const struct egl *egl);
void egl_destroy(struct egl *egl);
