// The loops of kernel.h. Each kernel_*.c compiles them for its own instructions. The compiler may do several
// cells at once, but may not reorder any one cell's arithmetic, so all give the same bits.
#pragma once

#include "protocol/predictor/filter.h"
#include "protocol/predictor/kernel_rows.h"

static inline float laplacian(const struct stencil *stencil, const float *cell, int stride, float edge_links,
                              float corner_links) {
    const float *up = cell - stride;
    const float *down = cell + stride;
    float edges = (cell[-1] + cell[1]) + (up[0] + down[0]);
    float corners = (up[-1] + down[-1]) + (up[1] + down[1]);
    return stencil->edge * (edges - edge_links * cell[0]) +
           stencil->corner * (corners - corner_links * cell[0]);
}

static inline float next_height(const struct stencil *stencil, const float *cell, int stride, float before,
                                float speed2, float edge_links, float corner_links) {
    float now = cell[0];
    float force = laplacian(stencil, cell, stride, edge_links, corner_links);
    return now + ((stencil->keep * (now - before) + speed2 * force) - stencil->pull * now);
}

static inline float next_in_medium(const struct stencil *stencil, const float *cell, int stride, float before,
                                   int medium, int links) {
    float speed = (float)medium * (1.0F / MEDIUM_OPEN);
    return next_height(stencil, cell, stride, before, speed * speed, (float)(links & 15),
                       (float)(links >> 4));
}

// The next heights overwrite `before`.
static inline void step_row(const struct layer *layer, int y) {
    const int columns = layer->shape.columns;
    const struct stencil stencil = layer->stencil;
    const struct height_range range = layer->range;
    const int stride = layer->stride;
    const float *restrict now = layer->now + y * stride;
    float *restrict before = layer->before + y * stride;
    if (!layer->medium) {
        for (int x = 0; x < columns; x++) {
            before[x] = layer_tame(next_height(&stencil, now + x, stride, before[x], 1, 4, 4), range);
        }
        return;
    }
    const uint8_t *restrict medium = layer->medium + y * columns;
    const uint8_t *restrict links = layer->links + y * columns;
    for (int x = 0; x < columns; x++) {
        float next =
            layer_tame(next_in_medium(&stencil, now + x, stride, before[x], medium[x], links[x]), range);
        before[x] = medium[x] == MEDIUM_SOLID ? 0 : next;
    }
}

static inline bool any_off(const float *guess, const float *real, int count, float unit, float most) {
    int off = 0;
    for (int x = 0; x < count; x++) {
        off |= !(fabsf(guess[x] * unit - real[x]) <= most);
    }
    return off;
}

// The Laplacian of a row of `now`, times each cell's relative speed.
static inline void laplacian_row(const struct layer *layer, int y, float *restrict out) {
    const struct stencil stencil = layer->stencil;
    const int stride = layer->stride;
    const int columns = layer->shape.columns;
    const float *restrict now = layer->now + y * stride;
    if (!layer->medium) {
        for (int x = 0; x < columns; x++) {
            out[x] = laplacian(&stencil, now + x, stride, 4, 4);
        }
        return;
    }
    const uint8_t *restrict medium = layer->medium + y * columns;
    const uint8_t *restrict links = layer->links + y * columns;
    for (int x = 0; x < columns; x++) {
        float speed = (float)medium[x] * (1.0F / MEDIUM_OPEN);
        out[x] = speed * laplacian(&stencil, now + x, stride, (float)(links[x] & 15), (float)(links[x] >> 4));
    }
}

struct cell {
    float now, before;
};

// `bend` is the Laplacian of the Laplacian, and `kept` what the sponge leaves.
static inline struct cell water_cell(const struct stencil *stencil, struct height_range range, float own,
                                     float bend, float wider, float speed, float kept, float now,
                                     float before) {
    const struct dispersion *dispersion = &stencil->dispersion;
    float force = (dispersion->own * own - dispersion->sharpen * bend) + wider;
    float next = now + ((stencil->keep * (now - before) + speed * force) - stencil->pull * now);
    return (struct cell){layer_tame(kept * next, range),
                         layer_tame(kept * (now - speed * (dispersion->viscosity * bend)), range)};
}

static inline void open_water_row(struct stencil stencil, struct height_range range, int stride, int columns,
                                  const float *restrict own, const float *restrict wider,
                                  const float *restrict kept_across, float kept_down, float *restrict now,
                                  float *restrict before) {
    for (int x = 0; x < columns; x++) {
        float bend = laplacian(&stencil, own + x, stride, 4, 4);
        struct cell cell = water_cell(&stencil, range, own[x], bend, wider[x], 1, kept_across[x] * kept_down,
                                      now[x], before[x]);
        now[x] = cell.now;
        before[x] = cell.before;
    }
}

static inline void water_row_in_medium(struct stencil stencil, struct height_range range, int stride,
                                       int columns, const float *restrict own, const float *restrict wider,
                                       const float *restrict kept_across, float kept_down,
                                       const uint8_t *restrict medium, const uint8_t *restrict links,
                                       float *restrict now, float *restrict before) {
    for (int x = 0; x < columns; x++) {
        float bend = laplacian(&stencil, own + x, stride, (float)(links[x] & 15), (float)(links[x] >> 4));
        float speed = (float)medium[x] * (1.0F / MEDIUM_OPEN);
        struct cell cell = water_cell(&stencil, range, own[x], bend, wider[x], speed,
                                      kept_across[x] * kept_down, now[x], before[x]);
        now[x] = cell.now;
        before[x] = cell.before;
    }
}

// Moves a row of both planes on by a substep of `water`.
static inline void water_row(const struct layer *layer, int y, const struct water_row *row) {
    int columns = layer->shape.columns;
    float *now = layer->now + y * layer->stride;
    float *before = layer->before + y * layer->stride;
    if (layer->medium) {
        water_row_in_medium(layer->stencil, layer->range, layer->stride, columns, row->laplacian, row->wider,
                            row->kept_across, row->kept_down, layer->medium + y * columns,
                            layer->links + y * columns, now, before);
    } else {
        open_water_row(layer->stencil, layer->range, layer->stride, columns, row->laplacian, row->wider,
                       row->kept_across, row->kept_down, now, before);
    }
}

// With a constant `taps`, the compiler unrolls the inner loop and does several cells at once.
static inline __attribute__((always_inline)) void weigh_taps(const float *const *rows, const float *weights,
                                                             int taps, int count, float *restrict out) {
    const float *row[FILTER_MAX_TAPS];
    float weight[FILTER_MAX_TAPS];
    for (int tap = 0; tap < taps; tap++) {
        row[tap] = rows[tap];
        weight[tap] = weights[tap];
    }
    for (int x = 0; x < count; x++) {
        float sum = weight[0] * row[0][x];
        for (int tap = 1; tap < taps; tap++) {
            sum += weight[tap] * row[tap][x];
        }
        out[x] = sum;
    }
}

// The sum of three, five, six or seven rows, each times its weight, added up from the first to the last.
static inline void weigh(const float *const *rows, const float *weights, int taps, int count,
                         float *restrict out) {
    if (taps == 3) {
        weigh_taps(rows, weights, 3, count, out);
    } else if (taps == 5) {
        weigh_taps(rows, weights, 5, count, out);
    } else if (taps == 6) {
        weigh_taps(rows, weights, 6, count, out);
    } else {
        weigh_taps(rows, weights, FILTER_MAX_TAPS, count, out);
    }
}

// A regular filter's six taps, on a line from the first output's first tap on.
static inline void halve_line(const float *restrict line, const float *restrict weights, int count,
                              float *restrict out) {
    for (int x = 0; x < count; x++) {
        const float *in = line + 2 * x;
        float sum = (weights[0] * in[0] + weights[1] * in[1]) + weights[2] * in[2];
        out[x] = ((sum + weights[3] * in[3]) + weights[4] * in[4]) + weights[5] * in[5];
    }
}

// Likewise its three for an even output, and then its three for an odd one.
static inline void enlarge_line(const float *restrict line, const float *restrict weights, int pairs,
                                float *restrict out) {
    for (int x = 0; x < pairs; x++) {
        const float *in = line + x;
        out[2 * x] = (weights[0] * in[0] + weights[1] * in[1]) + weights[2] * in[2];
        out[2 * x + 1] = (weights[3] * in[0] + weights[4] * in[1]) + weights[5] * in[2];
    }
}

static inline void blur_row(const struct blur_row *row, int count, float *restrict out) {
    const struct blur_row in = *row;
    for (int x = 0; x < count; x++) {
        float middle =
            (in.weights[0] * in.rows[0][x] + in.weights[1] * in.rows[1][x]) + in.weights[2] * in.rows[2][x];
        out[x] =
            layer_tame((((in.sides[x - 1] + middle) + in.sides[x + 1]) + in.wider[x]) * in.fade[x], in.range);
    }
}

// Multiplies the values by `shares`, and tames them.
static inline void fade(const float *restrict shares, struct height_range range, int count,
                        float *restrict values) {
    for (int x = 0; x < count; x++) {
        values[x] = layer_tame(values[x] * shares[x], range);
    }
}

static inline void limit(struct height_range range, int count, float *values) {
    for (int x = 0; x < count; x++) {
        values[x] = layer_limit(values[x], range);
    }
}

static inline void add_pair(const float *restrict a, float a_weight, const float *restrict b, float b_weight,
                            int count, float *restrict sums) {
    for (int x = 0; x < count; x++) {
        sums[x] += a_weight * a[x] + b_weight * b[x];
    }
}

// The members of a struct kernel, after its name.
#define KERNEL_LOOPS                                                                                         \
    step_row, any_off, laplacian_row, water_row, weigh, halve_line, enlarge_line, blur_row, fade, limit,     \
        add_pair
