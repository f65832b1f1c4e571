#include "protocol/predictor/water_step.h"

#include "protocol/predictor/kernel.h"
#include "protocol/predictor/pyramid.h"
#include "protocol/predictor/resample.h"

static const float *fade_row(const struct pyramid_level *level, int y) {
    return level->fade ? level->fade + y * level->columns : NULL;
}

static void go_down(const struct pyramid *pyramid, const float *finer, int stride) {
    for (const struct pyramid_level *level = pyramid->levels; level < pyramid->levels + pyramid->count;
         level++) {
        for (int y = 0; y < level->rows; y++) {
            float *row = level->halved + y * level->columns;
            resample_row(level->halve, finer, stride, y, row);
            kernel_in_use()->fade(fade_row(level, y), level->columns, row);
        }
        finer = level->halved;
        stride = level->columns;
    }
}

// The blur takes out each level's finest pattern, which would otherwise print its grid on the water.
// `wider` may be NULL.
static void blur_row(const struct pyramid_level *level, const struct level_blur *blur, const float *wider,
                     int y, float *out) {
    const struct kernel *kernel = kernel_in_use();
    const float *rows[3];
    float middle_weights[3];
    float side_weights[3];
    for (int i = 0; i < 3; i++) {
        float sign;
        rows[i] = level->halved + filter_fold(&level->enlarge[1].filter, y + i - 1, &sign) * level->columns;
        middle_weights[i] = sign * (i == 1 ? blur->centre : blur->down);
        side_weights[i] = sign * (i == 1 ? blur->across : blur->corner);
    }
    float middle[LAYER_MAX_SIDE / 2];
    float storage[LAYER_MAX_SIDE / 2 + 2];
    float *side = storage + 1;
    kernel->weigh(rows, middle_weights, 3, level->columns, middle);
    kernel->weigh(rows, side_weights, 3, level->columns, side);
    resample_fill_margin(&level->enlarge[0].filter, 1, side);
    kernel->weigh((const float *const[]){side - 1, middle, side + 1, wider}, (const float[]){1, 1, 1, 1},
                  wider ? 4 : 3, level->columns, out);
}

static void go_up(const struct pyramid *pyramid, const struct level_blur *blurs) {
    float wider[LAYER_MAX_SIDE / 2];
    for (int i = pyramid->count - 1; i >= 0; i--) {
        const struct pyramid_level *level = &pyramid->levels[i];
        const struct pyramid_level *next = i + 1 < pyramid->count ? level + 1 : NULL;
        for (int y = 0; y < level->rows; y++) {
            float *row = level->sum + y * level->columns;
            if (next) {
                resample_row(next->enlarge, next->sum, next->columns, y, wider);
            }
            blur_row(level, &blurs[i], next ? wider : NULL, y, row);
            kernel_in_use()->fade(fade_row(level, y), level->columns, row);
        }
    }
}

void water_step(struct layer *layer) {
    const struct kernel *kernel = kernel_in_use();
    int columns = layer->shape.columns;
    int rows = layer->shape.rows;
    if (!layer->pyramid) {
        layer->pyramid = pyramid_create(&layer->stencil, layer->medium, columns, rows, true);
    }
    const struct pyramid *pyramid = layer->pyramid;
    float *laplacian = pyramid->laplacian + layer->stride + 1;
    layer_fill_margin(layer, layer->now);
    for (int y = 0; y < rows; y++) {
        kernel->laplacian_row(layer, y, laplacian + y * layer->stride);
    }
    layer_fill_margin(layer, laplacian);
    go_down(pyramid, laplacian, layer->stride);
    go_up(pyramid, layer->stencil.dispersion.blurs);
    float wider[LAYER_MAX_SIDE];
    for (int y = 0; y < rows; y++) {
        resample_row(pyramid->levels->enlarge, pyramid->levels->sum, pyramid->levels->columns, y, wider);
        kernel->water_row(layer, y,
                          &(struct water_row){.laplacian = laplacian + y * layer->stride,
                                              .wider = wider,
                                              .kept_across = pyramid->sponge[0],
                                              .kept_down = pyramid->sponge[1][y]});
    }
}
