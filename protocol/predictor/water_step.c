#include "protocol/predictor/water_step.h"

#include <string.h>

#include "protocol/predictor/kernel.h"
#include "protocol/predictor/pyramid.h"
#include "protocol/predictor/resample.h"

// A pass over one level of the pyramid.
struct level_pass {
    const struct layer *layer;
    int index;
};

static const float *fade_of(const struct pyramid *pyramid, const struct pyramid_level *level, int y) {
    return level->fade ? level->fade + y * level->columns : pyramid->no_fade;
}

static void find_laplacian(const void *user, int first, int end) {
    const struct layer *layer = user;
    for (int y = first; y < end; y++) {
        kernel_in_use()->laplacian_row(layer, y, padded_plane_row(&layer->pyramid->laplacian, y));
    }
}

static void halve(const void *user, int first, int end) {
    const struct level_pass *pass = user;
    const struct pyramid *pyramid = pass->layer->pyramid;
    const struct pyramid_level *level = &pyramid->levels[pass->index];
    for (int y = first; y < end; y++) {
        float *row = padded_plane_row(&level->halved, y);
        resample_row(level->halve, pass->index ? &level[-1].halved : &pyramid->laplacian, y, row);
        kernel_in_use()->fade(fade_of(pyramid, level, y), pass->layer->range, level->columns, row);
    }
}

// A level's own share, blurred, and `wider`.
static void sum_row(const struct level_pass *pass, const float *wider, int y) {
    const struct pyramid *pyramid = pass->layer->pyramid;
    const struct pyramid_level *level = &pyramid->levels[pass->index];
    const struct level_blur *blur = &pass->layer->stencil.dispersion.blurs[pass->index];
    _Alignas(CACHE_LINE) float storage[CACHE_LINE_FLOATS + LAYER_MAX_SIDE / 2 + 1];
    float *sides = storage + CACHE_LINE_FLOATS;
    struct blur_row row = {
        .sides = sides, .wider = wider, .fade = fade_of(pyramid, level, y), .range = pass->layer->range};
    float side_weights[3];
    for (int i = 0; i < 3; i++) {
        float sign;
        row.rows[i] =
            padded_plane_row(&level->halved, filter_fold(&level->enlarge[1].filter, y + i - 1, &sign));
        row.weights[i] = sign * (i == 1 ? blur->centre : blur->down);
        side_weights[i] = sign * (i == 1 ? blur->across : blur->corner);
    }
    kernel_in_use()->weigh(row.rows, side_weights, 3, level->columns, sides);
    resample_fill_margin(&level->enlarge[0].filter, 1, sides);
    kernel_in_use()->blur_row(&row, level->columns, padded_plane_row(&level->sum, y));
}

static void sum_up(const void *user, int first, int end) {
    const struct level_pass *pass = user;
    const struct pyramid *pyramid = pass->layer->pyramid;
    const struct pyramid_level *level = &pyramid->levels[pass->index];
    _Alignas(CACHE_LINE) float wider[LAYER_MAX_SIDE / 2];
    memset(wider, 0, level->columns * sizeof *wider);
    for (int y = first; y < end; y++) {
        if (pass->index + 1 < pyramid->count) {
            resample_row(level[1].enlarge, &level[1].sum, y, wider);
        }
        sum_row(pass, wider, y);
    }
}

static void move_water(const void *user, int first, int end) {
    const struct layer *layer = user;
    const struct pyramid *pyramid = layer->pyramid;
    _Alignas(CACHE_LINE) float wider[LAYER_MAX_SIDE];
    for (int y = first; y < end; y++) {
        resample_row(pyramid->levels->enlarge, &pyramid->levels->sum, y, wider);
        kernel_in_use()->water_row(layer, y,
                                   &(struct water_row){.laplacian = padded_plane_row(&pyramid->laplacian, y),
                                                       .wider = wider,
                                                       .kept_across = pyramid->sponge[0],
                                                       .kept_down = pyramid->sponge[1][y]});
        if (layer_has_limit(layer)) {
            kernel_in_use()->limit(layer->range, layer->shape.columns, layer->now + y * layer->stride);
            kernel_in_use()->limit(layer->range, layer->shape.columns, layer->before + y * layer->stride);
        }
    }
}

static void run_on_level(const struct layer *layer, int index, band_work *work) {
    const struct pyramid_level *level = &layer->pyramid->levels[index];
    // Each of its cells stands for four of the finer level, which are read or written too.
    bands_run(layer->bands, work, &(struct level_pass){layer, index}, level->rows, 4 * level->columns);
}

void water_step_prepare(struct layer *layer) {
    if (!layer->pyramid) {
        layer->pyramid =
            pyramid_create(&layer->stencil, layer->medium, layer->shape.columns, layer->shape.rows, true);
    }
}

void water_step(struct layer *layer) {
    water_step_prepare(layer);
    layer_fill_margin(layer, layer->now);
    bands_run(layer->bands, find_laplacian, layer, layer->shape.rows, layer->shape.columns);
    layer_fill_margin(layer, layer->pyramid->laplacian.cells);
    for (int i = 0; i < layer->pyramid->count; i++) {
        run_on_level(layer, i, halve);
    }
    for (int i = layer->pyramid->count - 1; i >= 0; i--) {
        run_on_level(layer, i, sum_up);
    }
    bands_run(layer->bands, move_water, layer, layer->shape.rows, layer->shape.columns);
}
