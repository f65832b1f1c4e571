#include "viewer/view/spline.h"

#include "common/maths.h"
#include "common/wide_vectors.h"

// Turns samples into B-spline coefficients, by the recursive filter with the pole sqrt(3) - 2.
// Beyond both ends the samples are taken to go on in a straight line, which leaves the ends as they are.
static void prefilter(float *values, int count, int stride) {
    const float pole = -0.26794919F; // sqrt(3) - 2, of the cubic B-spline's inverse filter
    if (count < 3) {
        return;
    }
    float last = values[(count - 1) * stride];
    float slope = values[stride] - values[0];
    values[0] = 6 * (values[0] - slope * pole / (1 - pole)) / (1 - pole);
    for (int i = 1; i < count; i++) {
        values[i * stride] = 6 * values[i * stride] + pole * values[(i - 1) * stride];
    }
    values[(count - 1) * stride] = last;
    for (int i = count - 2; i >= 0; i--) {
        values[i * stride] = pole * (values[(i + 1) * stride] - values[i * stride]);
    }
}

struct taps {
    int index[4];
    float weight[4];
};

// For the centre of fine cell `i`, along one axis.
static struct taps taps_at(int i, float fine_start, float fine_cell, float start, float cell, int count) {
    float at =
        clampf((fine_start + ((float)i + 0.5F) * fine_cell - start) / cell - 0.5F, 0, (float)count - 1);
    float t = at - floorf(at);
    float s = 1 - t;
    struct taps taps = {.weight = {s * s * s / 6, 2.0F / 3 - t * t * (1 - t / 2),
                                   2.0F / 3 - s * s * (1 - s / 2), t * t * t / 6}};
    for (int k = 0; k < 4; k++) {
        taps.index[k] = max_int(0, min_int((int)at - 1 + k, count - 1));
    }
    return taps;
}

void spline_fit(float *samples, const struct layer_shape *coarse) {
    for (int y = 0; y < coarse->rows; y++) {
        prefilter(samples + y * coarse->columns, coarse->columns, 1);
    }
    for (int x = 0; x < coarse->columns; x++) {
        prefilter(samples + x, coarse->rows, coarse->columns);
    }
}

WIDE_VECTORS static void add_rows(const float *wide, int columns, struct taps taps, float *restrict out) {
    const float *rows[4];
    for (int k = 0; k < 4; k++) {
        rows[k] = wide + taps.index[k] * columns;
    }
    for (int x = 0; x < columns; x++) {
        out[x] += taps.weight[0] * rows[0][x] + taps.weight[1] * rows[1][x] + taps.weight[2] * rows[2][x] +
                  taps.weight[3] * rows[3][x];
    }
}

void spline_add(const float *samples, const struct layer_shape *coarse, float *heights,
                const struct layer_shape *fine, struct buffer *scratch) {
    // Widening the few coarse rows first leaves the large pass a plain sum of rows.
    const int columns = fine->columns;
    scratch->size = 0;
    float *wide = (float *)buffer_extend(scratch, sizeof(float) * columns * coarse->rows);
    for (int x = 0; x < columns; x++) {
        struct taps taps = taps_at(x, fine->left, fine->cell, coarse->left, coarse->cell, coarse->columns);
        for (int y = 0; y < coarse->rows; y++) {
            float sum = 0;
            for (int k = 0; k < 4; k++) {
                sum += taps.weight[k] * samples[y * coarse->columns + taps.index[k]];
            }
            wide[y * columns + x] = sum;
        }
    }
    for (int y = 0; y < fine->rows; y++) {
        struct taps taps = taps_at(y, fine->top, fine->cell, coarse->top, coarse->cell, coarse->rows);
        add_rows(wide, columns, taps, heights + y * columns);
    }
}
