// Gives the pond a new GL context when the GPU has been reset. Belongs to the tick thread.
#pragma once

#include "server/pond/pond.h"
#include "server/water/egl.h"

// Zero-initialise.
struct gpu_recovery {
    double last_renewal, last_complaint;
    int losses_in_a_row;
};

// Call when the context is found lost. It exits if new contexts keep being lost at once.
void gpu_recovery_begin(struct gpu_recovery *recovery);
// Then this, until it succeeds. Each failure takes half a second.
bool gpu_recovery_try(struct gpu_recovery *recovery, struct egl *egl, struct pond *pond);
