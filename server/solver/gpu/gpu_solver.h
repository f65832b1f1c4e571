// The solver on the GPU, or on whatever renderer EGL has.
#pragma once

#include "server/solver/gpu/egl.h"
#include "server/solver/solver.h"

// Takes over `egl`, also when it fails and returns NULL.
struct solver *gpu_solver_create(struct egl *egl, struct error *error);
