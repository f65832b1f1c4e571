#include "protocol/predictor/predictor.h"

#include "protocol/predictor/kernel.h"
#include "protocol/predictor/kernel_loops.h"
#include "protocol/predictor/swell_step.h"
#include "protocol/predictor/water_step.h"

// A cell on the rim, where each absorbing side that it touches drags on its motion.
static void step_rim_cell(const struct layer *layer, int x, int y) {
    const int *sides = layer->stencil.sides;
    int columns = layer->shape.columns;
    int absorbing = (x == 0 && sides[SIDE_LEFT] == EDGE_ABSORB) +
                    (x == columns - 1 && sides[SIDE_RIGHT] == EDGE_ABSORB) +
                    (y == 0 && sides[SIDE_TOP] == EDGE_ABSORB) +
                    (y == layer->shape.rows - 1 && sides[SIDE_BOTTOM] == EDGE_ABSORB);
    int medium = layer->medium ? layer->medium[y * columns + x] : MEDIUM_OPEN;
    int links = layer->medium ? layer->links[y * columns + x] : 4 + 16 * 4;
    int at = y * layer->stride + x;
    float before = layer->before[at];
    float next = next_in_medium(&layer->stencil, layer->now + at, layer->stride, before, medium, links);
    float drag = layer->stencil.courant * ((float)(absorbing * medium) * (1.0F / MEDIUM_OPEN));
    layer->before[at] = medium == MEDIUM_SOLID ? 0 : layer_tame((next + drag * before) / (1 + drag));
}

void predictor_substep(struct layer *layer) {
    if (layer->stencil.dispersion.levels) {
        water_step(layer);
        return;
    }
    int columns = layer->shape.columns;
    int rows = layer->shape.rows;

    const struct kernel *kernel = kernel_in_use();
    layer_fill_margin(layer, layer->now);
    for (int y = 0; y < rows; y++) {
        if (y == 0 || y == rows - 1 || columns < 3) {
            for (int x = 0; x < columns; x++) {
                step_rim_cell(layer, x, y);
            }
        } else {
            step_rim_cell(layer, 0, y);
            kernel->step_span(layer, y, 1, columns - 1);
            step_rim_cell(layer, columns - 1, y);
        }
    }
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
