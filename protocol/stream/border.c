#include "protocol/stream/border.h"

#include <stdlib.h>

#include "common/maths.h"
#include "common/mem.h"
#include "protocol/predictor/predictor.h"

#define STEP 2.625F // units. Coarser, and the noise that it lets in costs more in corrections than it saves

struct border_cell {
    int at; // in the layer's planes
    int x, y;
    float start;   // its height as the tick began
    float rise[3]; // in this tick, and in the two before
};

static bool is_led(const struct layer *layer, unsigned sides, int x, int y) {
    const struct layer_shape *shape = &layer->shape;
    unsigned touched = (x == 0) << SIDE_LEFT | (x == shape->columns - 1) << SIDE_RIGHT |
                       (y == 0) << SIDE_TOP | (y == shape->rows - 1) << SIDE_BOTTOM;
    return (touched & sides) && (!layer->medium || layer->medium[y * shape->columns + x] != MEDIUM_SOLID);
}

static void add_cell(struct layer *layer, int x, int y) {
    if (is_led(layer, layer->border_sides, x, y)) {
        int at = y * layer->stride + x;
        float rise = (layer->now[at] - layer->before[at]) * (float)layer->stencil.substeps;
        layer->border[layer->border_count++] = (struct border_cell){at, x, y, .rise = {rise, rise}};
    }
}

// The top and bottom rows, then the left and right columns between them.
static void list_cells(struct layer *layer, unsigned sides) {
    if (layer->border && layer->border_sides == sides) {
        return;
    }
    int columns = layer->shape.columns;
    int rows = layer->shape.rows;
    layer_forget_border(layer);
    layer->border = mem_alloc(2 * (size_t)(columns + rows), sizeof *layer->border);
    layer->border_sides = sides;
    for (int i = 0; i < min_int(rows, 2) * columns; i++) {
        add_cell(layer, i % columns, i / columns * (rows - 1));
    }
    for (int i = 0; i < min_int(columns, 2) * (rows - 2); i++) {
        add_cell(layer, i / (rows - 2) * (columns - 1), 1 + i % (rows - 2));
    }
}

// A damped oscillator that suits typical ripples. Like the share below, its weights are part of the format.
static float own_guess(const struct border_cell *cell) {
    return 1.4F * cell->rise[0] - 0.7F * cell->rise[1];
}

// A cell's surprise tends to be like that of the one before it.
static float next_surprise(float surprise, int32_t steps, float step) {
    return 0.625F * surprise + (float)steps * step;
}

void border_write(struct layer *layer, unsigned sides, const struct truth *truth, struct buffer *out) {
    list_cells(layer, sides);
    buffer_put_uint(out, sides, 1);
    buffer_put_f32(out, STEP);
    float surprise = 0;
    for (const struct border_cell *cell = layer->border; cell < layer->border + layer->border_count; cell++) {
        double rise =
            truth->now[cell->y * truth->stride + cell->x] / layer->shape.unit - layer->now[cell->at];
        int32_t steps = (int32_t)rint(
            clamp((rise - own_guess(cell) - next_surprise(surprise, 0, STEP)) / STEP, -1e9, 1e9));
        surprise = next_surprise(surprise, steps, STEP);
        buffer_put_varint(out, steps);
    }
}

// Along the cubic through its heights at four ticks.
static void lead(struct layer *layer, float t) {
    float second = (t * (t - 1)) / 2;
    float third = (second * (t + 1)) / 3;
    for (const struct border_cell *cell = layer->border; cell < layer->border + layer->border_count; cell++) {
        float bend = cell->rise[0] - cell->rise[1];
        float twist = bend - (cell->rise[1] - cell->rise[2]);
        layer->now[cell->at] =
            layer_tame(cell->start + ((t * cell->rise[0] + second * bend) + third * twist), layer->range);
    }
}

void border_apply(struct layer *layer, struct reader *in) {
    list_cells(layer, reader_int_within(in, 1, 0, 15));
    float step = reader_f32(in, 1e-3F, 1e3F);
    float surprise = 0;
    for (struct border_cell *cell = layer->border; cell < layer->border + layer->border_count; cell++) {
        surprise = next_surprise(surprise, reader_varint(in), step);
        *cell = (struct border_cell){cell->at,
                                     cell->x,
                                     cell->y,
                                     layer->now[cell->at],
                                     {own_guess(cell) + surprise, cell->rise[0], cell->rise[1]}};
    }
    for (int substep = 1; !in->failed && substep <= layer->stencil.substeps; substep++) {
        predictor_substep(layer);
        lead(layer, (float)substep / (float)layer->stencil.substeps);
    }
}
