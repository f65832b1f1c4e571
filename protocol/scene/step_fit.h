// Finds the weights with which a step of protocol/predictor/water_step.h pulls on waves as hard as is wanted.
// A pull is what a substep takes from the speed of a wave of height 1. Wavenumbers are in radians a cell.
#pragma once

#include "protocol/predictor/stencil.h"

// With weights that stay positive, the step is stable as long as no pull is near 4, near solids too.
enum term {
    TERM_OWN,
    TERM_BLURS,                                         // one for each level
    TERM_SHARPEN = TERM_BLURS + DISPERSION_MAX_LEVELS,  // for shallow water and small steps
    TERM_DETAILS,                                       // what each level's blur removes, for capillary waves
    TERM_SOFTEN = TERM_DETAILS + DISPERSION_MAX_LEVELS, // against TERM_SHARPEN; only overviews risk it
    TERM_COUNT,
};

struct step_fit {
    int grid[2];
    double edge, corner; // of the Laplacian
    int levels;
    int terms; // that may be used
    double viscosity;
    struct level_blur blurs[DISPERSION_MAX_LEVELS];
    double weights[TERM_COUNT];
};

// One wave.
struct fit_sample {
    double pulls[TERM_COUNT];
    double wanted;     // pull
    double turn;       // radians in a substep
    double importance; // of its error
    double emphasis;   // in the fit
};

// A round blur that gives each neighbour along x, and along y, about these shares.
struct level_blur step_fit_blur(const double blur[2]);
// Sets `blurs`, from the grid and the number of levels.
void step_fit_plan_blurs(struct step_fit *fit);
// How hard each term pulls on a wave. Returns the Laplacian's own pull.
double step_fit_pulls(const struct step_fit *fit, const double k[2], double pulls[TERM_COUNT]);
// Their sum, by its weights.
double step_fit_total(const struct step_fit *fit, const double pulls[TERM_COUNT]);
// Improves `weights`.
void step_fit_solve(struct step_fit *fit, const struct fit_sample *samples, int count);
bool step_fit_is_stable(const struct step_fit *fit);
// Sets the stencil's Laplacian and its dispersion, but for the sponge.
void step_fit_write(const struct step_fit *fit, struct stencil *stencil);
