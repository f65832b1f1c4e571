#include "protocol/scene/step_fit.h"

#include <string.h>

#include "common/maths.h"
#include "protocol/predictor/filter.h"

// A level's own blur is about 1 2 1 along both axes, but with lighter corners, which make it round.
#define BLUR 0.25
#define MOST_BLUR 0.45
#define ROUNDING 0.7
#define MOST_STIFFNESS 3.6 // of any pattern. A step blows up at 4, and solids can add a little

enum {
    SWEEPS = 1500
};

struct level_blur step_fit_blur(const double blur[2]) {
    double corner = ROUNDING * blur[0] * blur[1];
    return (struct level_blur){.centre = (float)(1 - 2 * (blur[0] + blur[1]) + 4 * corner),
                               .across = (float)(blur[0] - 2 * corner),
                               .down = (float)(blur[1] - 2 * corner),
                               .corner = (float)corner};
}

// A side whose count is odd halves into cells that are a little small, so its blurs are narrower than the
// other side's. Each level's own blur makes up for that, as far as it can.
void step_fit_plan_blurs(struct step_fit *fit) {
    const double grid[2] = {fit->grid[0], fit->grid[1]};
    int cells[2] = {fit->grid[0], fit->grid[1]};
    double spread[2] = {0, 0}; // the variance of halving and enlarging, in square cells of the grid
    for (int level = 0; level < fit->levels; level++) {
        double area[2];
        double goal = 0;
        for (int axis = 0; axis < 2; axis++) {
            spread[axis] += 2.5 * squared(grid[axis] / cells[axis]);
            cells[axis] = filter_halved(cells[axis]);
            area[axis] = squared(grid[axis] / cells[axis]);
            goal += (spread[axis] + 2 * BLUR * area[axis]) / 2;
        }
        double blur[2];
        for (int axis = 0; axis < 2; axis++) {
            blur[axis] = clamp((goal - spread[axis]) / (2 * area[axis]), 0, MOST_BLUR);
            blur[axis] = cells[0] > 1 && cells[1] > 1 ? blur[axis] : BLUR;
        }
        fit->blurs[level] = step_fit_blur(blur);
    }
}

double step_fit_pulls(const struct step_fit *fit, const double k[2], double pulls[TERM_COUNT]) {
    double own = fit->edge * (4 - 2 * portable_cos(k[0]) - 2 * portable_cos(k[1])) +
                 fit->corner * (4 - 4 * portable_cos(k[0]) * portable_cos(k[1]));
    memset(pulls, 0, TERM_COUNT * sizeof *pulls);
    pulls[TERM_OWN] = own;
    pulls[TERM_SHARPEN] = own * own;
    pulls[TERM_SOFTEN] = -own * own;
    int cells[2] = {fit->grid[0], fit->grid[1]};
    double passed = 1;
    for (int level = 0; level < fit->levels; level++) {
        double pair[2]; // the sum of the neighbours on both sides
        for (int axis = 0; axis < 2; axis++) {
            double radians = k[axis] * fit->grid[axis];                          // across the pond
            passed *= portable_pow(portable_cos(radians / 2 / cells[axis]), 10); // halving and enlarging
            cells[axis] = filter_halved(cells[axis]);
            pair[axis] = 2 * portable_cos(radians / cells[axis]);
        }
        const struct level_blur *blur = &fit->blurs[level];
        pulls[TERM_BLURS + level] =
            own * passed *
            (blur->centre + blur->across * pair[0] + blur->down * pair[1] + blur->corner * pair[0] * pair[1]);
        pulls[TERM_DETAILS + level] = own - pulls[TERM_BLURS + level];
    }
    return own;
}

double step_fit_total(const struct step_fit *fit, const double pulls[TERM_COUNT]) {
    double sum = 0;
    for (int term = 0; term < TERM_COUNT; term++) {
        sum += fit->weights[term] * pulls[term];
    }
    return sum;
}

// Least squares with no negative weight, by improving one weight at a time.
void step_fit_solve(struct step_fit *fit, const struct fit_sample *samples, int count) {
    double products[TERM_COUNT][TERM_COUNT] = {{0}};
    double goals[TERM_COUNT] = {0};
    for (const struct fit_sample *sample = samples; sample < samples + count; sample++) {
        double scale = sample->emphasis / sample->wanted;
        for (int a = 0; a < fit->terms; a++) {
            goals[a] += scale * sample->pulls[a] * sample->emphasis;
            for (int b = 0; b < fit->terms; b++) {
                products[a][b] += scale * sample->pulls[a] * scale * sample->pulls[b];
            }
        }
    }
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (int term = 0; term < fit->terms; term++) {
            if (products[term][term] > 0) {
                double change = (goals[term] - step_fit_total(fit, products[term])) / products[term][term];
                fit->weights[term] = fmax(fit->weights[term] + change, 0);
            }
        }
    }
}

// Where all the levels have faded out.
static double pull_near_solids(const struct step_fit *fit, double own) {
    double weight = fit->weights[TERM_OWN] + own * (fit->weights[TERM_SHARPEN] - fit->weights[TERM_SOFTEN]);
    for (int level = 0; level < fit->levels; level++) {
        weight += fit->weights[TERM_DETAILS + level];
    }
    return weight * own;
}

bool step_fit_is_stable(const struct step_fit *fit) {
    enum {
        STEPS = 8
    };
    double most = 0;
    double least = 0;
    for (int x = 1; x <= STEPS; x++) {
        for (int y = 0; y <= x; y++) {
            double pulls[TERM_COUNT];
            double own = step_fit_pulls(fit, (const double[]){PI * x / STEPS, PI * y / STEPS}, pulls);
            most = fmax(most, step_fit_total(fit, pulls) + 2 * fit->viscosity * own * own);
            least = fmin(least, pull_near_solids(fit, own));
        }
    }
    return most <= MOST_STIFFNESS && least >= 0;
}

void step_fit_write(const struct step_fit *fit, struct stencil *stencil) {
    stencil->edge = (float)fit->edge;
    stencil->corner = (float)fit->corner;
    struct dispersion *dispersion = &stencil->dispersion;
    double own = fit->weights[TERM_OWN];
    dispersion->levels = fit->levels;
    memset(dispersion->blurs, 0, sizeof dispersion->blurs);
    for (int level = 0; level < dispersion->levels; level++) {
        float weight = (float)(fit->weights[TERM_BLURS + level] - fit->weights[TERM_DETAILS + level]);
        dispersion->blurs[level] = level_blur_scaled(fit->blurs[level], weight);
        own += fit->weights[TERM_DETAILS + level];
    }
    dispersion->own = (float)own;
    dispersion->viscosity = (float)fit->viscosity;
    dispersion->sharpen = (float)(fit->weights[TERM_SHARPEN] - fit->weights[TERM_SOFTEN] + fit->viscosity);
}
