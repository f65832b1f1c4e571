// Gives the water a new solver when the GPU has been reset. Belongs to the tick thread.
#pragma once

#include "server/ticker/solver_choice.h"
#include "server/water/water.h"

// Zero-initialise.
struct gpu_recovery {
    double last_loss, last_renewal, last_complaint;
    int losses_in_a_row;
};

// Call when the context is found lost. It destroys the solver, or exits if new contexts keep being lost at
// once.
void gpu_recovery_begin(struct gpu_recovery *recovery, struct water *water);
// Then this, until it succeeds. Each failure takes half a second.
bool gpu_recovery_try(struct gpu_recovery *recovery, struct solver_wish wish, struct water *water);
