// Chooses the solver that the flags and the machine call for. Belongs to the tick thread.
#pragma once

#include "common/error.h"
#include "server/solver/solver.h"

struct solver_wish {
    int kind; // enum solver_kind
    bool require_gpu;
};

// Logs which it chose. `bands` come from workers_create. NULL on failure.
struct solver *solver_choose(struct solver_wish wish, struct bands *bands, struct error *error);
