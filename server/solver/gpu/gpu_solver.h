// The solver on the GPU, or on whatever renderer EGL has.
#pragma once

#include "common/gl/egl.h"
#include "protocol/predictor/layer.h"
#include "server/solver/solver.h"

#define GPU_SOLVER_NEEDS ((struct egl_needs){.float_targets = true, .texture_side = LAYER_MAX_SIDE})

// Takes over `egl`, also when it fails and returns NULL.
struct solver *gpu_solver_create(struct egl *egl, struct error *error);
