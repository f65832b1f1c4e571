#include "protocol/predictor/swell_step.h"

#include <string.h>

#include "protocol/predictor/kernel.h"

// From the sine's origin to the centre of a cell, along one axis.
static float offset(float first, float cell, int index, float origin) {
    return (first + cell * ((float)index + 0.5F)) - origin;
}

// A plane wave is the sine of a column's angle plus a row's, so only the columns and the rows need sines.
static void add_plane(struct layer *layer, const struct sine *sine, float turns, float amplitude) {
    const struct layer_shape *shape = &layer->shape;
    float sines[LAYER_MAX_SIDE];
    float cosines[LAYER_MAX_SIDE];
    for (int x = 0; x < shape->columns; x++) {
        float across = (offset(shape->left, shape->cell, x, sine->x) * sine->along_x) * sine->per_metre;
        sines[x] = sine_of_turns(across);
        cosines[x] = sine_of_turns(across + 0.25F);
    }
    for (int y = 0; y < shape->rows; y++) {
        float down = (offset(shape->top, shape->cell, y, sine->y) * sine->along_y) * sine->per_metre + turns;
        kernel_in_use()->add_pair(sines, amplitude * sine_of_turns(down + 0.25F), cosines,
                                  amplitude * sine_of_turns(down), shape->columns,
                                  layer->now + y * layer->stride);
    }
}

static void add_radial(struct layer *layer, const struct sine *sine, float turns, float amplitude) {
    const struct layer_shape *shape = &layer->shape;
    for (int y = 0; y < shape->rows; y++) {
        float dy = offset(shape->top, shape->cell, y, sine->y);
        float *row = layer->now + y * layer->stride;
        for (int x = 0; x < shape->columns; x++) {
            float dx = offset(shape->left, shape->cell, x, sine->x);
            row[x] += amplitude * sine_of_turns(sqrtf(dx * dx + dy * dy) * sine->per_metre + turns);
        }
    }
}

void swell_step_evaluate(struct layer *layer) {
    layer_flatten(layer);
    for (const struct sine *sine = layer->sines.all; sine < layer->sines.all + layer->sines.count; sine++) {
        float turns = (float)(sine->phase >> 40) * 0x1p-24F;
        float amplitude = sine->amplitude / layer->shape.unit;
        if (sine->is_radial) {
            add_radial(layer, sine, turns, amplitude);
        } else {
            add_plane(layer, sine, turns, amplitude);
        }
    }
    for (int y = 0; y < layer->shape.rows; y++) {
        float *row = layer->now + y * layer->stride;
        kernel_in_use()->fade(NULL, layer->shape.columns, row);
        memcpy(layer->before + y * layer->stride, row, layer->shape.columns * sizeof *row);
    }
}

void swell_step_advance(struct layer *layer) {
    for (int i = 0; i < layer->sines.count; i++) {
        layer->sines.all[i].phase += layer->sines.all[i].step;
    }
    swell_step_evaluate(layer);
}
