#include "server/model.h"

#include <math.h>

// Cells that a wave may cross in a substep. The 9-point stencil is stable up to 1.
#define MAX_COURANT 0.9
// Per second. Even undamped water is drawn back to its level, or touches would drain the pond.
#define LEAST_RESTORING_RATE 0.05

// With g = exp(-damping * dt), this makes next = g * (undamped next + before) - g^2 * before. Every mode
// then fades at just that rate, and so does the mean level, which plain drag would leave lowered for good.
static void set_damped(struct stencil *stencil, double edge, double corner, double damping) {
    double dt = 1.0 / (TICK_RATE * stencil->substeps);
    double g = exp(-damping * dt);
    stencil->edge = (float)(g * edge);
    stencil->corner = (float)(g * corner);
    stencil->keep = (float)(g * g);
    stencil->pull = (float)pow(expm1(-fmax(damping, LEAST_RESTORING_RATE) * dt), 2);
}

bool model_stencil(const struct settings *settings, struct stencil *stencil, struct error *error) {
    double cell = model_cell(settings);
    double cells_per_tick = settings->speed / TICK_RATE / cell;
    if (cells_per_tick > MAX_COURANT * STENCIL_MAX_SUBSTEPS) {
        return error_set(
            error, ERROR_OUT_OF_RANGE,
            "\"speed\" must be at most %.3g m/s on cells of %.3g m, not %g: lower it, or use a coarser grid",
            0.995 * MAX_COURANT * STENCIL_MAX_SUBSTEPS * TICK_RATE * cell, cell, settings->speed);
    }
    *stencil = (struct stencil){.substeps = (int)ceil(cells_per_tick / MAX_COURANT)};
    double courant = cells_per_tick / stencil->substeps;
    stencil->courant = (float)courant;
    set_damped(stencil, 0.5 * courant * courant, 0.25 * courant * courant, settings->damping);
    return true;
}
