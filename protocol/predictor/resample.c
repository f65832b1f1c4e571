#include "protocol/predictor/resample.h"

#include "protocol/predictor/kernel.h"

enum {
    MARGIN = 4, // the furthest that a tap lies beyond a side
    LINE_SIZE = LAYER_MAX_SIDE + 4 * MARGIN,
};

static void filter_rows(const struct kernel *kernel, const struct weighted_filter *down, const float *plane,
                        int stride, int y, int count, float *out) {
    const struct filter *filter = &down->filter;
    const float *rows[FILTER_MAX_TAPS];
    float weights[FILTER_MAX_TAPS];
    for (int tap = 0; tap < filter->taps; tap++) {
        float sign;
        rows[tap] = plane + filter_fold(filter, filter_first(filter, y) + tap, &sign) * stride;
        weights[tap] = sign * down->weights[tap * filter->outputs + y];
    }
    kernel->weigh(rows, weights, filter->taps, count, out);
}

// For the outputs from `first` on, `step` apart. `inputs` has, for each tap, its inputs for them in a row.
static void filter_columns(const struct kernel *kernel, const struct weighted_filter *across,
                           const float *const *inputs, int first, int step, float *out) {
    const struct filter *filter = &across->filter;
    int count = (filter->outputs - first + step - 1) / step;
    if (filter->is_regular) {
        float weights[FILTER_MAX_TAPS];
        for (int tap = 0; tap < filter->taps; tap++) {
            weights[tap] = across->weights[tap * filter->outputs + first];
        }
        kernel->weigh(inputs, weights, filter->taps, count, out);
        return;
    }
    for (int tap = 0; tap < filter->taps; tap++) {
        const float *weights = across->weights + tap * filter->outputs + first;
        for (int i = 0; i < count; i++) {
            float part = weights[i * step] * inputs[tap][i];
            out[i] = tap ? out[i] + part : part;
        }
    }
}

void resample_fill_margin(const struct filter *filter, int width, float *line) {
    for (int i = 0; i < 2 * width; i++) {
        int x = i < width ? i - width : filter->inputs + i - width;
        float sign;
        int source = filter_fold(filter, x, &sign);
        line[x] = sign * line[source];
    }
}

void resample_row(const struct weighted_filter filters[2], const float *plane, int stride, int y,
                  float *out) {
    const struct kernel *kernel = kernel_in_use();
    const struct filter *across = &filters[0].filter;
    float storage[LINE_SIZE];
    float *line = storage + MARGIN;
    filter_rows(kernel, &filters[1], plane, stride, y, across->inputs, line);
    resample_fill_margin(across, MARGIN, line);
    line[across->inputs + MARGIN] = 0; // which is only split off
    // Even and odd cells are dealt with apart, so that every loop runs over neighbours.
    float halves[2][LINE_SIZE / 2];
    const float *inputs[FILTER_MAX_TAPS];
    if (across->kind == FILTER_HALVE) {
        kernel->split(storage, across->outputs + MARGIN, halves[0], halves[1]);
    }
    for (int tap = 0; tap < across->taps; tap++) {
        int at = MARGIN + filter_first(across, 0) + tap;
        inputs[tap] = across->kind == FILTER_HALVE ? halves[at % 2] + at / 2 : storage + at;
    }
    if (across->kind == FILTER_ENLARGE) {
        filter_columns(kernel, &filters[0], inputs, 0, 2, halves[0]);
        filter_columns(kernel, &filters[0], inputs, 1, 2, halves[1]);
        kernel->interleave(halves[0], halves[1], across->outputs, out);
    } else {
        filter_columns(kernel, &filters[0], inputs, 0, 1, out);
    }
}
