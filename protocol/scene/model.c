#include "protocol/scene/model.h"

#include "common/maths.h"
#include "protocol/scene/dispersion_fit.h"
#include "protocol/scene/measure.h"
#include "protocol/scene/real_water.h"

// Cells that a wave may cross in a substep. The 9-point stencil is stable up to 1.
#define MAX_COURANT 0.9
#define MAX_SPRING_STIFFNESS 0.98 // likewise
#define ROUNDED_DOWN 0.995        // so that a limit, quoted to three digits, is itself allowed
// Per second. Even undamped water is drawn back to its level, or touches would drain the pond.
#define LEAST_RESTORING_RATE 0.05
// Under `water`, an absorbing side is a sponge: a band in which ripples fade, the more the further out.
#define SPONGE_CELLS 64
#define SPONGE_SHARE 0.2  // of the pond's extent, at the most
#define SPONGE_FADING 1.8 // in nepers, of a ripple as long as the sponge is wide, as it crosses once

// With g = exp(-damping * dt), this makes next = g * (undamped next + before) - g^2 * before. Every mode
// then fades at just that rate, and so does the mean level, which plain drag would leave lowered for good.
static void set_damped(struct stencil *stencil, double edge, double corner, double damping) {
    double dt = 1.0 / (TICK_RATE * stencil->substeps);
    double g = portable_exp(-damping * dt);
    stencil->edge = (float)(g * edge);
    stencil->corner = (float)(g * corner);
    stencil->keep = (float)(g * g);
    stencil->pull = (float)squared(portable_expm1(-fmax(damping, LEAST_RESTORING_RATE) * dt));
}

static bool set_wave(struct stencil *stencil, const struct settings *settings, struct error *error) {
    double cell = measure_cell(settings);
    double cells_per_tick = settings->speed / TICK_RATE / cell;
    if (cells_per_tick > MAX_COURANT * STENCIL_MAX_SUBSTEPS) {
        return error_set(
            error, ERROR_OUT_OF_RANGE,
            "\"speed\" must be at most %.3g m/s on cells of %.3g m, not %g: lower it, or use a coarser grid",
            ROUNDED_DOWN * MAX_COURANT * STENCIL_MAX_SUBSTEPS * TICK_RATE * cell, cell, settings->speed);
    }
    stencil->substeps = (int)ceil(cells_per_tick / MAX_COURANT);
    double courant = cells_per_tick / stencil->substeps;
    set_damped(stencil, 0.5 * courant * courant, 0.25 * courant * courant, settings->damping);
    return true;
}

// A rule of the form next = share * (2 now - before + force).
static void set_scaled(struct stencil *stencil, double edge, double corner, double share) {
    stencil->edge = (float)(share * edge);
    stencil->corner = (float)(share * corner);
    stencil->keep = (float)share;
    stencil->pull = (float)(1 - share);
}

// The stiffest patterns are the chequerboard and one-cell stripes.
static bool check_spring(const struct settings *settings, struct error *error) {
    double stiffness = settings->k * fmax(2 * settings->b, settings->b + 2 * settings->a);
    return stiffness <= MAX_SPRING_STIFFNESS ||
           error_set(error, ERROR_OUT_OF_RANGE,
                     "these springs would be unstable: with \"a\" %g and \"b\" %g, \"k\" must be at most "
                     "%.3g, not %g",
                     settings->a, settings->b, ROUNDED_DOWN * MAX_SPRING_STIFFNESS * settings->k / stiffness,
                     settings->k);
}

static void set_edges(struct stencil *stencil, const struct settings *settings) {
    for (int side = 0; side < SIDE_COUNT; side++) {
        int rule = side >= SIDE_TOP && settings->edges_y ? settings->edges_y - 1 : settings->edges;
        // The classic rule's border cells sum the neighbours that they have: the rest count as level.
        stencil->sides[side] = settings->model == MODEL_CLASSIC && rule == EDGE_REFLECT ? EDGE_FIXED : rule;
    }
}

static void set_sponge(struct stencil *stencil, const struct settings *settings) {
    struct dispersion *dispersion = &stencil->dispersion;
    int narrowest = SPONGE_CELLS;
    for (int side = 0; side < SIDE_COUNT; side++) {
        if (stencil->sides[side] == EDGE_ABSORB) {
            stencil->sides[side] = EDGE_REFLECT;
            dispersion->sponge_widths[side] =
                (int)ceil(fmin(SPONGE_CELLS, SPONGE_SHARE * settings->grid[side / 2]));
            narrowest = min_int(narrowest, dispersion->sponge_widths[side]);
        }
    }
    double width = narrowest * measure_cell(settings);
    double crossing =
        width / real_water_group_speed(settings, 2 * PI / width) * TICK_RATE * stencil->substeps;
    // The loss grows as the square of the way out, so its mean is a third of its peak.
    dispersion->sponge = (float)-portable_expm1(-3 * SPONGE_FADING / crossing);
}

static bool set_water(struct stencil *stencil, const struct settings *settings, struct error *error) {
    if (!dispersion_fit(settings, stencil, error)) {
        return false;
    }
    // As in set_damped, but the pull to rest must stay too weak to quicken the longest ripple.
    double dt = 1.0 / (TICK_RATE * stencil->substeps);
    double g = portable_exp(-settings->damping * dt);
    double slowest = real_water_frequency(settings, 2 * PI / fmax(settings->size[0], settings->size[1]));
    double restoring = fmax(settings->damping, fmin(LEAST_RESTORING_RATE, slowest / 10));
    stencil->keep = (float)(g * g);
    stencil->pull = (float)squared(portable_expm1(-restoring * dt));
    struct dispersion *dispersion = &stencil->dispersion;
    dispersion->own *= (float)g;
    dispersion->sharpen *= (float)g;
    for (int level = 0; level < dispersion->levels; level++) {
        dispersion->blurs[level] = level_blur_scaled(dispersion->blurs[level], (float)g);
    }
    set_edges(stencil, settings);
    set_sponge(stencil, settings);
    return true;
}

bool model_stencil(const struct settings *settings, struct stencil *stencil, struct error *error) {
    *stencil = (struct stencil){.substeps = 1};
    if (!check_spring(settings, error)) {
        return false;
    }
    if (settings->model == MODEL_WATER) {
        return set_water(stencil, settings, error);
    }
    if (settings->model == MODEL_VERLET) {
        set_scaled(stencil, 0.5, 0.25, 0.98);
    } else if (settings->model == MODEL_CLASSIC) {
        set_scaled(stencil, 0.5, 0, 1 - 1 / settings->attenuation);
    } else if (settings->model == MODEL_SPRING) {
        set_damped(stencil, settings->k * settings->b, settings->k * settings->a, settings->damping);
    } else if (!set_wave(stencil, settings, error)) {
        return false;
    }
    stencil->courant = sqrtf(stencil->edge + 2 * stencil->corner);
    set_edges(stencil, settings);
    return true;
}
