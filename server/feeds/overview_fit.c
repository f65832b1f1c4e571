#include "server/feeds/overview_fit.h"

#include "common/mem.h"
#include "protocol/scene/step_fit.h"

// In the overview's cells.
#define SHORTEST_WAVE 2.7
#define LONGEST_WAVE 100.0
#define CORNER 0.195 // of the Laplacian, with which the shortest waves run most alike in all directions
// For each radian that a wave of three cells turns through. Shorter ones cannot be kept in step, and it is
// better to lose them than to have them wrong.
#define VISCOSITY 0.004

enum {
    LENGTHS = 24,
    DIRECTIONS = 5,
    LEAST_LEVELS = 2,
};

struct problem {
    const struct stencil *coarse, *fine;
    struct step_fit fine_step;
    double factor;
};

static struct step_fit step_of(const struct stencil *stencil, const struct layer_shape *shape) {
    const struct dispersion *dispersion = &stencil->dispersion;
    struct step_fit step = {.grid = {shape->columns, shape->rows},
                            .edge = stencil->edge,
                            .corner = stencil->corner,
                            .levels = dispersion->levels,
                            .weights[TERM_OWN] = 1};
    if (dispersion->levels) {
        step.viscosity = dispersion->viscosity;
        step.weights[TERM_OWN] = dispersion->own;
        step.weights[TERM_SHARPEN] = (double)dispersion->sharpen - dispersion->viscosity;
    }
    for (int level = 0; level < dispersion->levels; level++) {
        step.blurs[level] = dispersion->blurs[level];
        step.weights[TERM_BLURS + level] = 1;
    }
    return step;
}

// Radians in one of the overview's substeps, for a wavenumber in its cells.
// A substep multiplies a wave by a root z of z^2 - (1 + keep - all its pulls) z + keep (1 - loss) = 0.
static double wanted_turn(const struct problem *problem, const double coarse_k[2]) {
    const double k[2] = {coarse_k[0] / problem->factor, coarse_k[1] / problem->factor};
    const struct stencil *fine = problem->fine;
    double pulls[TERM_COUNT];
    double loss = problem->fine_step.viscosity * squared(step_fit_pulls(&problem->fine_step, k, pulls));
    double pull = step_fit_total(&problem->fine_step, pulls) + loss + fine->pull;
    double turn = acos(clamp((1.0 + fine->keep - pull) / (2 * sqrt(fine->keep * (1 - loss))), -1, 1));
    return turn * fine->substeps / problem->coarse->substeps;
}

static struct fit_sample take_sample(const struct problem *problem, const struct step_fit *fit, int index) {
    const struct stencil *coarse = problem->coarse;
    int step = index / DIRECTIONS;
    double length = SHORTEST_WAVE * pow(LONGEST_WAVE / SHORTEST_WAVE, squared(step / (LENGTHS - 1.0)));
    double angle = PI / 2 * (index % DIRECTIONS + 0.5) / DIRECTIONS;
    const double k[2] = {2 * PI / length * cos(angle), 2 * PI / length * sin(angle)};
    struct fit_sample sample = {0};
    double loss = fit->viscosity * squared(step_fit_pulls(fit, k, sample.pulls));
    sample.turn = wanted_turn(problem, k);
    sample.wanted =
        1.0 + coarse->keep - coarse->pull - loss - 2 * sqrt(coarse->keep * (1 - loss)) * cos(sample.turn);
    sample.emphasis = sqrt(length / SHORTEST_WAVE);
    return sample;
}

// Returns its squared error, which is infinite if the step would not be stable.
static double try_blur(const struct problem *problem, struct step_fit *fit, double blur) {
    fit->blurs[0] = step_fit_blur((const double[]){blur, blur});
    struct fit_sample samples[LENGTHS * DIRECTIONS];
    for (int i = 0; i < COUNT_OF(samples); i++) {
        samples[i] = take_sample(problem, fit, i);
    }
    step_fit_solve(fit, samples, COUNT_OF(samples));
    double error = 0;
    for (const struct fit_sample *sample = samples; sample < samples + COUNT_OF(samples); sample++) {
        error += squared(sample->emphasis * (step_fit_total(fit, sample->pulls) / sample->wanted - 1));
    }
    return step_fit_is_stable(fit) ? error : INFINITY;
}

static void improve(struct stencil *stencil, const struct layer_shape *overview, const struct stencil *fine,
                    const struct layer_shape *pond) {
    if (stencil->sides[SIDE_LEFT] == EDGE_ABSORB || stencil->sides[SIDE_TOP] == EDGE_ABSORB) {
        return; // such a side would need a sponge
    }
    const struct stencil usual = *stencil;
    const struct problem problem = {&usual, fine, step_of(fine, pond), roundf(overview->cell / pond->cell)};
    struct step_fit blank = {.grid = {overview->columns, overview->rows},
                             .edge = 1 - 2 * CORNER,
                             .corner = CORNER,
                             .levels = max_int(usual.dispersion.levels, LEAST_LEVELS),
                             .terms = TERM_COUNT,
                             .viscosity = VISCOSITY * wanted_turn(&problem, (const double[]){2 * PI / 3, 0})};
    step_fit_plan_blurs(&blank);
    // The less the first level is blurred, the shorter the waves that it can correct.
    static const double blurs[] = {0, 0.06, 0.12, 0.25};
    double least = INFINITY;
    for (int i = 0; i < COUNT_OF(blurs); i++) {
        struct step_fit fit = blank;
        double error = try_blur(&problem, &fit, blurs[i]);
        if (error < least) {
            least = error;
            step_fit_write(&fit, stencil);
        }
    }
}

void overview_fit(struct overview_fit *last, struct stencil *stencil, const struct layer_shape *overview,
                  const struct stencil *fine, const struct layer_shape *pond) {
    if (!layer_same_grid(pond, &last->pond) || !stencil_equal(fine, &last->fine)) {
        *last = (struct overview_fit){.pond = *pond, .fine = *fine, .result = *stencil};
        improve(&last->result, overview, fine, pond);
    }
    *stencil = last->result;
}
