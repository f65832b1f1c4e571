// The loops of kernel.h. Each kernel_*.c compiles them for its own instructions. The compiler may do several
// cells at once, but may not reorder any one cell's arithmetic, so all give the same bits.
#pragma once

#include "protocol/predictor/layer.h"

static inline float next_height(const struct stencil *stencil, const float *cell, int stride, float before,
                                float speed2, float edge_links, float corner_links) {
    const float *up = cell - stride;
    const float *down = cell + stride;
    float now = cell[0];
    float edges = (cell[-1] + cell[1]) + (up[0] + down[0]);
    float corners = (up[-1] + down[-1]) + (up[1] + down[1]);
    float force =
        stencil->edge * (edges - edge_links * now) + stencil->corner * (corners - corner_links * now);
    return now + ((stencil->keep * (now - before) + speed2 * force) - stencil->pull * now);
}

static inline float next_in_medium(const struct stencil *stencil, const float *cell, int stride, float before,
                                   int medium, int links) {
    float speed = (float)medium * (1.0F / MEDIUM_OPEN);
    return next_height(stencil, cell, stride, before, speed * speed, (float)(links & 15),
                       (float)(links >> 4));
}

// The next heights overwrite `before`, for columns `from` up to but excluding `to`.
static inline void step_span(const struct layer *layer, int y, int from, int to) {
    const struct stencil stencil = layer->stencil;
    const int stride = layer->stride;
    const float *restrict now = layer->now + y * stride;
    float *restrict before = layer->before + y * stride;
    if (!layer->medium) {
        for (int x = from; x < to; x++) {
            before[x] = layer_tame(next_height(&stencil, now + x, stride, before[x], 1, 4, 4));
        }
        return;
    }
    const uint8_t *restrict medium = layer->medium + y * layer->shape.columns;
    const uint8_t *restrict links = layer->links + y * layer->shape.columns;
    for (int x = from; x < to; x++) {
        float next = layer_tame(next_in_medium(&stencil, now + x, stride, before[x], medium[x], links[x]));
        before[x] = medium[x] == MEDIUM_SOLID ? 0 : next;
    }
}

static inline bool any_off(const float *guess, const float *real, int count, float unit, float limit) {
    int off = 0;
    for (int x = 0; x < count; x++) {
        off |= !(fabsf(guess[x] * unit - real[x]) <= limit);
    }
    return off;
}
