#include "protocol/predictor/swell_step.h"

#include <string.h>

#include "protocol/predictor/kernel.h"

// What sines are added to.
struct target {
    const struct layer_shape *shape;
    float *heights;
    int stride;
    float unit; // metres
};

// From the sine's origin to the centre of a cell, along one axis.
static float offset(float first, float cell, int index, float origin) {
    return (first + cell * ((float)index + 0.5F)) - origin;
}

// A plane wave is the sine of a column's angle plus a row's, so only the columns and the rows need sines.
static void add_plane(const struct target *target, const struct sine *sine, float turns, float amplitude) {
    const struct layer_shape *shape = target->shape;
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
                                  target->heights + y * target->stride);
    }
}

static void add_radial(const struct target *target, const struct sine *sine, float turns, float amplitude) {
    const struct layer_shape *shape = target->shape;
    for (int y = 0; y < shape->rows; y++) {
        float dy = offset(shape->top, shape->cell, y, sine->y);
        float *row = target->heights + y * target->stride;
        for (int x = 0; x < shape->columns; x++) {
            float dx = offset(shape->left, shape->cell, x, sine->x);
            row[x] += amplitude * sine_of_turns(sqrtf(dx * dx + dy * dy) * sine->per_metre + turns);
        }
    }
}

static void add_all(const struct target *target, const struct sines *sines) {
    for (const struct sine *sine = sines->all; sine < sines->all + sines->count; sine++) {
        float turns = (float)(sine->phase >> 40) * 0x1p-24F;
        float amplitude = sine->amplitude / target->unit;
        if (sine->is_radial) {
            add_radial(target, sine, turns, amplitude);
        } else {
            add_plane(target, sine, turns, amplitude);
        }
    }
}

void swell_step_add(const struct sines *sines, const struct layer_shape *shape, float *heights) {
    add_all(&(struct target){shape, heights, shape->columns, .unit = 1}, sines);
}

void swell_step_evaluate(struct layer *layer) {
    layer_flatten(layer);
    add_all(&(struct target){&layer->shape, layer->now, layer->stride, layer->shape.unit}, &layer->sines);
    for (int y = 0; y < layer->shape.rows; y++) {
        float *row = layer->now + y * layer->stride;
        for (int x = 0; x < layer->shape.columns; x++) {
            row[x] = layer_tame(row[x], layer->range);
        }
        memcpy(layer->before + y * layer->stride, row, layer->shape.columns * sizeof *row);
    }
}

void swell_step_advance(struct layer *layer) {
    for (int i = 0; i < layer->sines.count; i++) {
        layer->sines.all[i].phase += layer->sines.all[i].step;
    }
    swell_step_evaluate(layer);
}
