#include "protocol/scene/dispersion_fit.h"

#include "common/maths.h"
#include "common/mem.h"
#include "protocol/scene/measure.h"
#include "protocol/scene/real_water.h"
#include "protocol/scene/step_fit.h"

// The Laplacian, which is about as true in every direction as any of nine points, and less stiff.
#define EDGE 0.6
#define CORNER 0.2
#define SHORTEST_WAVE 6.0 // cells
// Errors of frequency.
#define GOOD_ERROR 0.006  // such a fit is taken at once
#define FAIR_ERROR 0.011  // beyond which its errors are evened out
#define WORST_ERROR 0.014 // which leaves room for what the fit omits
#define LEAST_EMPHASIS 0.4
#define MOST_TURN 0.95  // radians that the shortest wave may turn through in a substep
#define LEAST_TURN 5e-4 // likewise the longest; in less, its motion would be lost in float32's rounding
// For each radian that the shortest wave turns through. It quells ripples of two or three cells, which would
// otherwise stand still where they were made, and takes a third of a percent from that wave.
#define VISCOSITY 0.007

enum {
    LENGTHS = 40,
    DIRECTIONS = 5,
    MORE_SUBSTEPS = 2, // that are tried beyond the fewest
    EVENING_ROUNDS = 4,
};

struct solution {
    const struct settings *settings;
    int substeps;
    struct step_fit step;
    double error;
};

// Radians in a substep, for a wavenumber in radians a cell.
static double turn_of(const struct settings *settings, int substeps, double k) {
    return real_water_frequency(settings, k / measure_cell(settings)) / (TICK_RATE * substeps);
}

static double longest_wave(const struct settings *settings) {
    return fmax(settings->grid[0], settings->grid[1]);
}

static struct fit_sample take_sample(const struct solution *fit, int index) {
    const struct settings *settings = fit->settings;
    int step = index / DIRECTIONS;
    double length =
        SHORTEST_WAVE * portable_pow(longest_wave(settings) / SHORTEST_WAVE, step / (LENGTHS - 1.0));
    double angle = PI / 2 * (index % DIRECTIONS) / (DIRECTIONS - 1);
    double k[2];
    for (int axis = 0; axis < 2; axis++) { // of the nearest wave that fits in the pond
        double spacing = PI / settings->grid[axis];
        k[axis] =
            spacing * round(2 * PI / length * (axis ? portable_sin(angle) : portable_cos(angle)) / spacing);
    }
    if (k[0] == 0 && k[1] == 0) {
        k[settings->grid[1] > settings->grid[0]] = 2 * PI / length;
    }
    length = 2 * PI / portable_hypot(k[0], k[1]);
    bool promised = length > 0.95 * SHORTEST_WAVE && length <= longest_wave(settings) / 2 + SHORTEST_WAVE;
    struct fit_sample sample = {.importance = promised ? 1 : 0.3};
    double own = step_fit_pulls(&fit->step, k, sample.pulls);
    double loss = fit->step.viscosity * own * own;
    sample.turn = turn_of(settings, fit->substeps, portable_hypot(k[0], k[1]));
    double quickest = turn_of(settings, fit->substeps, 2 * PI / SHORTEST_WAVE);
    // Quick waves count for more, as their errors add up sooner.
    sample.emphasis = sample.importance * fmax(fmin(2 * sample.turn / quickest, 1), LEAST_EMPHASIS);
    sample.wanted = 2 - 2 * sqrt(1 - loss) * portable_cos(sample.turn) - loss;
    return sample;
}

// Of its frequency, as a share, times its importance.
static double error_of(const struct solution *fit, const struct fit_sample *sample) {
    double turn_per_pull = portable_tan(sample->turn / 2) / sample->turn; // for small errors
    return sample->importance * fabs(step_fit_total(&fit->step, sample->pulls) / sample->wanted - 1) *
           turn_per_pull;
}

static double worst_error(const struct solution *fit, const struct fit_sample *samples, int count) {
    double worst = 0;
    for (int i = 0; i < count; i++) {
        worst = fmax(worst, error_of(fit, &samples[i]));
    }
    return worst;
}

// The error is infinite if the step would not be stable.
static struct solution try_fit(const struct settings *settings, int substeps, int levels, int terms) {
    struct solution fit = {settings, substeps,
                           .step = {.grid = {(int)settings->grid[0], (int)settings->grid[1]},
                                    .edge = EDGE,
                                    .corner = CORNER,
                                    .levels = levels,
                                    .terms = terms}};
    step_fit_plan_blurs(&fit.step);
    fit.step.viscosity = VISCOSITY * turn_of(settings, substeps, 2 * PI / SHORTEST_WAVE);
    struct fit_sample samples[LENGTHS * DIRECTIONS];
    for (int i = 0; i < COUNT_OF(samples); i++) {
        samples[i] = take_sample(&fit, i);
    }
    step_fit_solve(&fit.step, samples, COUNT_OF(samples));
    fit.error = worst_error(&fit, samples, COUNT_OF(samples));
    // Least squares can leave a few waves far out. Those then count for more, which evens the errors.
    for (int round = 0; round < EVENING_ROUNDS && fit.error > FAIR_ERROR; round++) {
        for (struct fit_sample *sample = samples; sample < samples + COUNT_OF(samples); sample++) {
            sample->emphasis *= 1 + error_of(&fit, sample) / fit.error;
        }
        step_fit_solve(&fit.step, samples, COUNT_OF(samples));
        fit.error = worst_error(&fit, samples, COUNT_OF(samples));
    }
    if (!step_fit_is_stable(&fit.step)) {
        fit.error = INFINITY;
    }
    return fit;
}

// Waves much longer than the water is deep all have one speed, so they need no levels of their own.
static int count_levels(const struct settings *settings) {
    double widest = fmin(1.1 * settings->depth / measure_cell(settings), longest_wave(settings) / 8);
    return (int)clamp(ceil(portable_log2(widest)), 1, DISPERSION_MAX_LEVELS - 1);
}

// From the cheapest to the dearest.
static struct solution find_fit(const struct settings *settings) {
    static const int term_counts[] = {TERM_DETAILS, TERM_SOFTEN};
    struct solution best = {.error = INFINITY};
    int fewest = (int)ceil(turn_of(settings, 1, 2 * PI / SHORTEST_WAVE) / MOST_TURN);
    int most = min_int(2 * fewest + MORE_SUBSTEPS, STENCIL_MAX_SUBSTEPS);
    for (int substeps = fewest; substeps <= most && best.error > WORST_ERROR; substeps += 1 + substeps / 8) {
        for (int choice = 0; choice < 2 * COUNT_OF(term_counts) && best.error > GOOD_ERROR; choice++) {
            struct solution fit =
                try_fit(settings, substeps, count_levels(settings) + choice % 2, term_counts[choice / 2]);
            best = fit.error < best.error ? fit : best;
        }
    }
    return best;
}

static bool is_same_water(const struct settings *a, const struct settings *b) {
    return a->size[0] == b->size[0] && a->grid[0] == b->grid[0] && a->grid[1] == b->grid[1] &&
           a->depth == b->depth && a->slow_motion == b->slow_motion;
}

bool dispersion_fit(const struct settings *settings, struct stencil *stencil, struct error *error) {
    // Every change to a scene asks again, mostly about the pond or its overview as they were.
    static _Thread_local struct {
        struct settings settings;
        struct stencil stencil;
    } recent[2];
    for (int i = 0; i < COUNT_OF(recent); i++) {
        if (is_same_water(&recent[i].settings, settings)) {
            *stencil = recent[i].stencil;
            return true;
        }
    }
    // Levels wider than the pond's narrow side do not behave as the fit takes them to.
    double narrowest = fmin(settings->grid[0], settings->grid[1]);
    bool too_narrow = narrowest < 1 << count_levels(settings);
    struct solution fit = too_narrow ? (struct solution){0} : find_fit(settings);
    if (too_narrow ||
        (fit.error > WORST_ERROR && isfinite(fit.error) && narrowest < longest_wave(settings) / 3)) {
        return error_set(error, ERROR_OUT_OF_RANGE,
                         "a \"grid\" of %g x %g is too narrow for the \"model\" \"water\" at a \"depth\" of "
                         "%g m: lower the depth, or widen the pond",
                         settings->grid[0], settings->grid[1], settings->depth);
    }
    if (fit.error > WORST_ERROR) {
        return error_set(
            error, ERROR_OUT_OF_RANGE,
            "ripples on cells of %.3g m are too quick for the \"model\" \"water\": use a coarser "
            "\"grid\", a larger \"size\", or \"slow_motion\"",
            measure_cell(settings));
    }
    if (turn_of(settings, fit.substeps, 4 * PI / longest_wave(settings)) < LEAST_TURN) {
        return error_set(
            error, ERROR_OUT_OF_RANGE,
            "at a \"depth\" of %g m, the longest ripples of this pond are too slow for the \"model\" "
            "\"water\": raise the depth, or lower \"size\" or \"slow_motion\"",
            settings->depth);
    }
    *stencil = (struct stencil){.substeps = fit.substeps};
    step_fit_write(&fit.step, stencil);
    recent[1] = recent[0];
    recent[0].settings = *settings;
    recent[0].stencil = *stencil;
    return true;
}
