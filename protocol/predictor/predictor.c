#include "protocol/predictor/predictor.h"

#include <math.h>
#include <string.h>

#include "protocol/predictor/kernel.h"
#include "protocol/predictor/kernel_loops.h"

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

static void fill_margin(const struct layer *layer) {
    int columns = layer->shape.columns;
    int rows = layer->shape.rows;
    for (enum side side = SIDE_LEFT; side <= SIDE_RIGHT; side++) {
        int source = stencil_beyond(&layer->stencil, side, columns, rows);
        for (int y = 0; y < rows; y++) {
            float *row = layer->now + y * layer->stride;
            row[side == SIDE_LEFT ? -1 : columns] = source < 0 ? 0 : row[source];
        }
    }
    for (enum side side = SIDE_TOP; side <= SIDE_BOTTOM; side++) {
        int source = stencil_beyond(&layer->stencil, side, columns, rows);
        float *beyond = layer->now + (side == SIDE_TOP ? -1 : rows) * layer->stride - 1;
        if (source < 0) {
            memset(beyond, 0, layer->stride * sizeof(float));
        } else {
            memcpy(beyond, layer->now + source * layer->stride - 1, layer->stride * sizeof(float));
        }
    }
}

void predictor_substep(struct layer *layer) {
    int columns = layer->shape.columns;
    int rows = layer->shape.rows;

    const struct kernel *kernel = kernel_in_use();
    fill_margin(layer);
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
    for (int substep = 0; substep < layer->stencil.substeps; substep++) {
        predictor_substep(layer);
    }
}
