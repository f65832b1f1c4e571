#include "protocol/predictor/predictor.h"

#include "protocol/predictor/kernel.h"
#include "protocol/predictor/kernel_loops.h"
#include "protocol/predictor/swell_step.h"
#include "protocol/predictor/water_step.h"

// How many absorbing sides a cell touches.
static int count_absorbing(const struct layer *layer, int x, int y) {
    const int *sides = layer->stencil.sides;
    return (x == 0 && sides[SIDE_LEFT] == EDGE_ABSORB) +
           (x == layer->shape.columns - 1 && sides[SIDE_RIGHT] == EDGE_ABSORB) +
           (y == 0 && sides[SIDE_TOP] == EDGE_ABSORB) +
           (y == layer->shape.rows - 1 && sides[SIDE_BOTTOM] == EDGE_ABSORB);
}

// The next height of a cell on the rim, where each absorbing side that it touches drags on its motion.
static float next_on_rim(const struct layer *layer, int x, int y) {
    int columns = layer->shape.columns;
    int medium = layer->medium ? layer->medium[y * columns + x] : MEDIUM_OPEN;
    int links = layer->medium ? layer->links[y * columns + x] : 4 + 16 * 4;
    int at = y * layer->stride + x;
    float before = layer->before[at];
    float next = next_in_medium(&layer->stencil, layer->now + at, layer->stride, before, medium, links);
    float drag =
        layer->stencil.courant * ((float)(count_absorbing(layer, x, y) * medium) * (1.0F / MEDIUM_OPEN));
    return medium == MEDIUM_SOLID ? 0 : layer_tame((next + drag * before) / (1 + drag), layer->range);
}

// The next heights overwrite `before`.
static void step_rows(const void *user, int first, int end) {
    const struct layer *layer = user;
    const int last = layer->shape.columns - 1;
    for (int y = first; y < end; y++) {
        float *next = layer->before + y * layer->stride;
        if (count_absorbing(layer, last / 2, y)) {
            for (int x = 0; x <= last; x++) {
                next[x] = next_on_rim(layer, x, y);
            }
        } else { // the kernel is quickest on a whole row, so its ends are put right afterwards
            float left = next_on_rim(layer, 0, y);
            float right = next_on_rim(layer, last, y);
            kernel_in_use()->step_row(layer, y);
            next[0] = left;
            next[last] = right;
        }
        if (layer_has_limit(layer)) {
            kernel_in_use()->limit(layer->range, layer->shape.columns, next);
        }
    }
}

void predictor_substep(struct layer *layer) {
    if (layer->stencil.dispersion.levels) {
        water_step(layer);
        return;
    }
    layer_fill_margin(layer, layer->now);
    bands_run(layer->bands, step_rows, layer, layer->shape.rows, layer->shape.columns);
    float *next = layer->before;
    layer->before = layer->now;
    layer->now = next;
}

void predictor_advance(struct layer *layer) {
    if (layer->sines.count) {
        swell_step_advance(layer);
        return;
    }
    for (int substep = 0; substep < layer->stencil.substeps; substep++) {
        predictor_substep(layer);
    }
}
