// An OpenGL context with no display: on a GPU where there is one, on a software rasteriser otherwise.
#pragma once

#include "common/error.h"

// Makes the context current on the calling thread. NULL on failure.
struct egl *egl_create(struct error *error);
void egl_destroy(struct egl *egl);
