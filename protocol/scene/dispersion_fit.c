#include "protocol/scene/dispersion_fit.h"

#include <string.h>

#include "common/maths.h"
#include "common/mem.h"
#include "protocol/predictor/filter.h"
#include "protocol/scene/measure.h"
#include "protocol/scene/real_water.h"

// The Laplacian, which is about as true in every direction as any of nine points, and less stiff.
#define EDGE 0.6
#define CORNER 0.2
// A level's own blur is about 1 2 1 along both axes, but with lighter corners, which make it round.
#define BLUR 0.25
#define MOST_BLUR 0.45
#define ROUNDING 0.7
#define SHORTEST_WAVE 6.0 // cells
// Errors of frequency.
#define GOOD_ERROR 0.006  // such a fit is taken at once
#define FAIR_ERROR 0.011  // beyond which its errors are evened out
#define WORST_ERROR 0.014 // which leaves room for what the fit omits
#define LEAST_EMPHASIS 0.4
#define MOST_STIFFNESS 3.6 // of any pattern. A step blows up at 4, and solids can add a little
#define MOST_TURN 0.95     // radians that the shortest wave may turn through in a substep
#define LEAST_TURN 5e-4    // likewise the longest; in less, its motion would be lost in float32's rounding
// For each radian that the shortest wave turns through. It quells ripples of two or three cells, which would
// otherwise stand still where they were made, and takes a third of a percent from that wave.
#define VISCOSITY 0.007

enum {
    LENGTHS = 40,
    DIRECTIONS = 5,
    MORE_SUBSTEPS = 2, // that are tried beyond the fewest
    SWEEPS = 1500,
    EVENING_ROUNDS = 4,
};

// Weights that stay positive keep the step stable, near solids too.
enum term {
    TERM_OWN,
    TERM_BLURS,                                        // one for each level
    TERM_SHARPEN = TERM_BLURS + DISPERSION_MAX_LEVELS, // for shallow water and small steps
    TERM_DETAILS,                                      // what each level's blur removes, for capillary waves
    TERM_COUNT = TERM_DETAILS + DISPERSION_MAX_LEVELS,
};

struct problem {
    const struct settings *settings;
    int substeps, levels;
    int terms; // that may be used
    struct level_blur blurs[DISPERSION_MAX_LEVELS];
};

struct solution {
    struct problem problem;
    double weights[TERM_COUNT];
    double viscosity, error;
};

// Radians in a substep, for a wavenumber in radians a cell.
static double turn_of(const struct settings *settings, int substeps, double k) {
    return real_water_frequency(settings, k / measure_cell(settings)) / (TICK_RATE * substeps);
}

static double longest_wave(const struct settings *settings) {
    return fmax(settings->grid[0], settings->grid[1]);
}

// A side whose count is odd halves into cells that are a little small, so its blurs are narrower than the
// other side's. Each level's own blur makes up for that, as far as it can.
static void plan_blurs(struct problem *problem) {
    const double *grid = problem->settings->grid;
    int cells[2] = {(int)grid[0], (int)grid[1]};
    double spread[2] = {0, 0}; // the variance of halving and enlarging, in square cells of the grid
    for (int level = 0; level < problem->levels; level++) {
        double area[2];
        double goal = 0;
        for (int axis = 0; axis < 2; axis++) {
            spread[axis] += 2.5 * pow(grid[axis] / cells[axis], 2);
            cells[axis] = filter_halved(cells[axis]);
            area[axis] = pow(grid[axis] / cells[axis], 2);
            goal += (spread[axis] + 2 * BLUR * area[axis]) / 2;
        }
        double blur[2];
        for (int axis = 0; axis < 2; axis++) {
            blur[axis] = clamp((goal - spread[axis]) / (2 * area[axis]), 0, MOST_BLUR);
            blur[axis] = cells[0] > 1 && cells[1] > 1 ? blur[axis] : BLUR;
        }
        double corner = ROUNDING * blur[0] * blur[1];
        problem->blurs[level] =
            (struct level_blur){.centre = (float)(1 - 2 * (blur[0] + blur[1]) + 4 * corner),
                                .across = (float)(blur[0] - 2 * corner),
                                .down = (float)(blur[1] - 2 * corner),
                                .corner = (float)corner};
    }
}

// How hard each term pulls on a wave of height 1. Returns the Laplacian's own pull.
static double find_pulls(const struct problem *problem, const double k[2], double pulls[TERM_COUNT]) {
    double own = EDGE * (4 - 2 * cos(k[0]) - 2 * cos(k[1])) + CORNER * (4 - 4 * cos(k[0]) * cos(k[1]));
    memset(pulls, 0, TERM_COUNT * sizeof *pulls);
    pulls[TERM_OWN] = own;
    pulls[TERM_SHARPEN] = own * own;
    int cells[2] = {(int)problem->settings->grid[0], (int)problem->settings->grid[1]};
    double passed = 1;
    for (int level = 0; level < problem->levels; level++) {
        double pair[2]; // the sum of the neighbours on both sides
        for (int axis = 0; axis < 2; axis++) {
            double radians = k[axis] * problem->settings->grid[axis]; // across the pond
            passed *= pow(cos(radians / 2 / cells[axis]), 10);        // halving and enlarging
            cells[axis] = filter_halved(cells[axis]);
            pair[axis] = 2 * cos(radians / cells[axis]);
        }
        const struct level_blur *blur = &problem->blurs[level];
        pulls[TERM_BLURS + level] =
            own * passed *
            (blur->centre + blur->across * pair[0] + blur->down * pair[1] + blur->corner * pair[0] * pair[1]);
        pulls[TERM_DETAILS + level] = own - pulls[TERM_BLURS + level];
    }
    return own;
}

struct sample {
    double pulls[TERM_COUNT];
    double wanted, turn;
    double importance; // of its error
    double emphasis;   // in the fit: quick waves count for more, as their errors add up sooner
};

static struct sample take_sample(const struct solution *fit, int index) {
    const struct settings *settings = fit->problem.settings;
    int step = index / DIRECTIONS;
    double length = SHORTEST_WAVE * pow(longest_wave(settings) / SHORTEST_WAVE, step / (LENGTHS - 1.0));
    double angle = PI / 2 * (index % DIRECTIONS) / (DIRECTIONS - 1);
    double k[2];
    for (int axis = 0; axis < 2; axis++) { // of the nearest wave that fits in the pond
        double spacing = PI / settings->grid[axis];
        k[axis] = spacing * round(2 * PI / length * (axis ? sin(angle) : cos(angle)) / spacing);
    }
    if (k[0] == 0 && k[1] == 0) {
        k[settings->grid[1] > settings->grid[0]] = 2 * PI / length;
    }
    length = 2 * PI / hypot(k[0], k[1]);
    bool promised = length > 0.95 * SHORTEST_WAVE && length <= longest_wave(settings) / 2 + SHORTEST_WAVE;
    struct sample sample = {.importance = promised ? 1 : 0.3};
    double own = find_pulls(&fit->problem, k, sample.pulls);
    double loss = fit->viscosity * own * own;
    sample.turn = turn_of(settings, fit->problem.substeps, hypot(k[0], k[1]));
    double quickest = turn_of(settings, fit->problem.substeps, 2 * PI / SHORTEST_WAVE);
    sample.emphasis = sample.importance * fmax(fmin(2 * sample.turn / quickest, 1), LEAST_EMPHASIS);
    sample.wanted = 2 - 2 * sqrt(1 - loss) * cos(sample.turn) - loss;
    return sample;
}

static double total(const double weights[TERM_COUNT], const double pulls[TERM_COUNT]) {
    double sum = 0;
    for (int term = 0; term < TERM_COUNT; term++) {
        sum += weights[term] * pulls[term];
    }
    return sum;
}

// Least squares with no negative weight, by improving one weight at a time.
static void solve(struct solution *fit, const struct sample *samples, int count) {
    double products[TERM_COUNT][TERM_COUNT] = {{0}};
    double goals[TERM_COUNT] = {0};
    for (const struct sample *sample = samples; sample < samples + count; sample++) {
        double scale = sample->emphasis / sample->wanted;
        for (int a = 0; a < fit->problem.terms; a++) {
            goals[a] += scale * sample->pulls[a] * sample->emphasis;
            for (int b = 0; b < fit->problem.terms; b++) {
                products[a][b] += scale * sample->pulls[a] * scale * sample->pulls[b];
            }
        }
    }
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (int term = 0; term < fit->problem.terms; term++) {
            if (products[term][term] > 0) {
                double change = (goals[term] - total(fit->weights, products[term])) / products[term][term];
                fit->weights[term] = fmax(fit->weights[term] + change, 0);
            }
        }
    }
}

static double stiffest(const struct solution *fit) {
    enum {
        STEPS = 8
    };
    double most = 0;
    for (int x = 1; x <= STEPS; x++) {
        for (int y = 0; y <= x; y++) {
            double pulls[TERM_COUNT];
            double own = find_pulls(&fit->problem, (const double[]){PI * x / STEPS, PI * y / STEPS}, pulls);
            most = fmax(most, total(fit->weights, pulls) + 2 * fit->viscosity * own * own);
        }
    }
    return most;
}

// Of its frequency, as a share, times its importance.
static double error_of(const struct solution *fit, const struct sample *sample) {
    double turn_per_pull = tan(sample->turn / 2) / sample->turn; // for small errors
    return sample->importance * fabs(total(fit->weights, sample->pulls) / sample->wanted - 1) * turn_per_pull;
}

static double worst_error(const struct solution *fit, const struct sample *samples, int count) {
    double worst = 0;
    for (int i = 0; i < count; i++) {
        worst = fmax(worst, error_of(fit, &samples[i]));
    }
    return worst;
}

// The error is infinite if the step would not be stable.
static struct solution try_fit(struct problem problem) {
    plan_blurs(&problem);
    struct solution fit = {.problem = problem};
    fit.viscosity = VISCOSITY * turn_of(problem.settings, problem.substeps, 2 * PI / SHORTEST_WAVE);
    struct sample samples[LENGTHS * DIRECTIONS];
    for (int i = 0; i < COUNT_OF(samples); i++) {
        samples[i] = take_sample(&fit, i);
    }
    solve(&fit, samples, COUNT_OF(samples));
    fit.error = worst_error(&fit, samples, COUNT_OF(samples));
    // Least squares can leave a few waves far out. Those then count for more, which evens the errors.
    for (int round = 0; round < EVENING_ROUNDS && fit.error > FAIR_ERROR; round++) {
        for (struct sample *sample = samples; sample < samples + COUNT_OF(samples); sample++) {
            sample->emphasis *= 1 + error_of(&fit, sample) / fit.error;
        }
        solve(&fit, samples, COUNT_OF(samples));
        fit.error = worst_error(&fit, samples, COUNT_OF(samples));
    }
    if (stiffest(&fit) > MOST_STIFFNESS) {
        fit.error = INFINITY;
    }
    return fit;
}

// Waves much longer than the water is deep all have one speed, so they need no levels of their own.
static int count_levels(const struct settings *settings) {
    double widest = fmin(1.1 * settings->depth / measure_cell(settings), longest_wave(settings) / 8);
    return (int)clamp(ceil(log2(widest)), 1, DISPERSION_MAX_LEVELS - 1);
}

// From the cheapest to the dearest.
static struct solution find_fit(const struct settings *settings) {
    static const int term_counts[] = {TERM_DETAILS, TERM_COUNT};
    struct solution best = {.error = INFINITY};
    int fewest = (int)ceil(turn_of(settings, 1, 2 * PI / SHORTEST_WAVE) / MOST_TURN);
    int most = min_int(2 * fewest + MORE_SUBSTEPS, STENCIL_MAX_SUBSTEPS);
    for (int substeps = fewest; substeps <= most && best.error > WORST_ERROR; substeps += 1 + substeps / 8) {
        for (int choice = 0; choice < 2 * COUNT_OF(term_counts) && best.error > GOOD_ERROR; choice++) {
            struct solution fit = try_fit((struct problem){.settings = settings,
                                                           .substeps = substeps,
                                                           .levels = count_levels(settings) + choice % 2,
                                                           .terms = term_counts[choice / 2]});
            best = fit.error < best.error ? fit : best;
        }
    }
    return best;
}

static void set_stencil(const struct solution *fit, struct stencil *stencil) {
    *stencil =
        (struct stencil){.edge = (float)EDGE, .corner = (float)CORNER, .substeps = fit->problem.substeps};
    struct dispersion *dispersion = &stencil->dispersion;
    double own = fit->weights[TERM_OWN];
    dispersion->levels = fit->problem.levels;
    for (int level = 0; level < dispersion->levels; level++) {
        float weight = (float)(fit->weights[TERM_BLURS + level] - fit->weights[TERM_DETAILS + level]);
        dispersion->blurs[level] = level_blur_scaled(fit->problem.blurs[level], weight);
        own += fit->weights[TERM_DETAILS + level];
    }
    dispersion->own = (float)own;
    dispersion->viscosity = (float)fit->viscosity;
    dispersion->sharpen = (float)(fit->weights[TERM_SHARPEN] + fit->viscosity);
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
    if (turn_of(settings, fit.problem.substeps, 4 * PI / longest_wave(settings)) < LEAST_TURN) {
        return error_set(
            error, ERROR_OUT_OF_RANGE,
            "at a \"depth\" of %g m, the longest ripples of this pond are too slow for the \"model\" "
            "\"water\": raise the depth, or lower \"size\" or \"slow_motion\"",
            settings->depth);
    }
    set_stencil(&fit, stencil);
    recent[1] = recent[0];
    recent[0].settings = *settings;
    recent[0].stencil = *stencil;
    return true;
}
