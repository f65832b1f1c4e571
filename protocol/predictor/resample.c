#include "protocol/predictor/resample.h"

#include "protocol/predictor/kernel.h"

enum {
    MARGIN = 4, // the furthest that a tap lies beyond a side
};

static void filter_rows(const struct weighted_filter *down, const struct padded_plane *plane, int y,
                        int count, float *out) {
    const struct filter *filter = &down->filter;
    const int first = filter_first(filter, y);
    const float *rows[FILTER_MAX_TAPS];
    float weights[FILTER_MAX_TAPS];
    for (int tap = 0; tap < filter->taps; tap++) {
        float sign;
        rows[tap] = padded_plane_row(plane, filter_fold(filter, first + tap, &sign));
        weights[tap] = sign * down->weights[tap * filter->outputs + y];
    }
    kernel_in_use()->weigh(rows, weights, filter->taps, count, out);
}

// In both of these, `line` starts at the first output's first tap.
static void filter_regular_line(const struct weighted_filter *across, const float *line, float *out) {
    const struct filter *filter = &across->filter;
    float weights[6];
    for (int i = 0; i < 6; i++) { // the first output's, and if it has only three, the second's
        weights[i] = across->weights[i % filter->taps * filter->outputs + i / filter->taps];
    }
    if (filter->kind == FILTER_HALVE) {
        kernel_in_use()->halve_line(line, weights, filter->outputs, out);
    } else {
        kernel_in_use()->enlarge_line(line, weights, filter->inputs, out);
    }
}

static void filter_irregular_line(const struct weighted_filter *across, const float *restrict line,
                                  float *restrict out) {
    const int count = across->filter.outputs;
    for (int x = 0; x < count; x++) {
        out[x] = -0.0F; // which leaves any first part as it is
    }
    for (int tap = 0; tap < across->filter.taps; tap++) {
        const float *weights = across->weights + tap * count;
        const float *in = line + tap;
        if (across->filter.kind == FILTER_HALVE) {
            for (int x = 0; x < count; x++) {
                out[x] += weights[x] * in[2 * x];
            }
        } else { // whose count is odd
            for (int x = 0; x < count / 2; x++) {
                out[2 * x] += weights[2 * x] * in[x];
                out[2 * x + 1] += weights[2 * x + 1] * in[x];
            }
            out[count - 1] += weights[count - 1] * in[count / 2];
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

void resample_row(const struct weighted_filter filters[2], const struct padded_plane *plane, int y,
                  float *out) {
    const struct filter *across = &filters[0].filter;
    _Alignas(CACHE_LINE) float storage[CACHE_LINE_FLOATS + LAYER_MAX_SIDE + MARGIN];
    float *line = storage + CACHE_LINE_FLOATS;
    filter_rows(&filters[1], plane, y, across->inputs, line);
    resample_fill_margin(across, MARGIN, line);
    if (across->is_regular) {
        filter_regular_line(&filters[0], line + filter_first(across, 0), out);
    } else {
        filter_irregular_line(&filters[0], line + filter_first(across, 0), out);
    }
}
