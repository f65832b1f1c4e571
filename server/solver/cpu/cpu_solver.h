// The solver on the processor. It takes the very steps of the stream's predictor, so its water has the same
// bits on every machine, and on any number of threads.
#pragma once

#include "server/solver/solver.h"

// `bands` come from workers_create, and must outlive it.
struct solver *cpu_solver_create(struct bands *bands);
