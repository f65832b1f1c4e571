#include "viewer/view/surface.h"

#include <string.h>

#include "common/maths.h"
#include "common/wide_vectors.h"
#include "viewer/view/spline.h"

enum {
    CELLS_IN_SWELL_CELL = 4, // at the least, along a side
    CELLS_IN_BROAD_CELL = 8, // a region starts on a multiple of this, so all screens have the same
};

WIDE_VECTORS static void blend_row(const float *first, float first_weight, const float *second,
                                   float second_weight, int count, float *restrict out) {
    for (int i = 0; i < count; i++) {
        out[i] = first_weight * first[i] + second_weight * second[i];
    }
}

static float *blend_layer(const struct playout *playout, enum layer_id id, float strength,
                          struct buffer *out) {
    const struct layer *layer = &playout->decoder.stream.layers[id];
    size_t cells = layer_cells(layer);
    out->size = 0;
    float *heights = (float *)buffer_extend(out, cells * sizeof *heights);
    bool has_earlier = playout->earlier[id].size == out->size;
    float late = strength * (has_earlier ? playout->blend : 1);
    float early = strength - late;
    const int columns = layer->shape.columns;
    for (int y = 0; y < layer->shape.rows; y++) {
        const float *now = layer->now + y * layer->stride;
        const float *earlier = has_earlier ? (const float *)playout->earlier[id].data + y * columns : now;
        blend_row(now, late * layer->shape.unit, earlier, early, columns, heights + y * columns);
    }
    return heights;
}

void surface_compose(struct surface *surface, const struct playout *playout, float strength,
                     float ripple_gain, bool keeps_ripples) {
    const struct layer *layers = playout->decoder.stream.layers;
    surface->ripples.size = 0;
    surface->has_swell = false;
    surface->swell_shape = layers[LAYER_SWELL].shape;
    if (!layer_cells(&layers[LAYER_RIPPLE])) {
        surface->shape = (struct layer_shape){1, 1, .cell = 1};
        surface->heights.size = 0;
        memset(buffer_extend(&surface->heights, sizeof(float)), 0, sizeof(float));
        return;
    }
    surface->shape = layers[LAYER_RIPPLE].shape;
    float *heights = blend_layer(playout, LAYER_RIPPLE, strength * ripple_gain, &surface->heights);
    if (layers[LAYER_RIPPLE].medium) {
        shore_fill_apply(&surface->shore, &layers[LAYER_RIPPLE], playout->decoder.stream.medium_revision,
                         heights);
    }
    surface->has_swell = layer_cells(&layers[LAYER_SWELL]) > 0;
    if (surface->has_swell && keeps_ripples) {
        buffer_append(&surface->ripples, heights, surface->heights.size);
    }
    if (surface->has_swell) {
        float *swell = blend_layer(playout, LAYER_SWELL, strength, &surface->swell);
        spline_fit(swell, &surface->swell_shape);
        spline_add(swell, &surface->swell_shape, heights, &surface->shape, &surface->scratch);
    }
}

static float *clear_plane(struct buffer *plane, const struct layer_shape *shape) {
    size_t bytes = sizeof(float) * shape->columns * shape->rows;
    plane->size = 0;
    return memset(buffer_extend(plane, bytes), 0, bytes);
}

const float *surface_swell(struct surface *surface, struct layer_shape *shape) {
    bool has_swell = surface->has_swell;
    *shape = has_swell ? surface->shape : (struct layer_shape){1, 1, .cell = 1};
    // A region starts on a multiple of 8 cells, so this grid is the same for all screens.
    for (int i = 0; has_swell && i < 3 && 2 * CELLS_IN_SWELL_CELL * shape->cell <= surface->swell_shape.cell;
         i++) {
        shape->columns = (shape->columns + 1) / 2;
        shape->rows = (shape->rows + 1) / 2;
        shape->cell *= 2;
    }
    float *heights = clear_plane(&surface->coarse_swell, shape);
    if (has_swell) {
        spline_add((const float *)surface->swell.data, &surface->swell_shape, heights, shape,
                   &surface->scratch);
    }
    return heights;
}

// Down each column of one row of broad cells. Beyond the grid's edges, its last row and column are repeated.
WIDE_VECTORS static void sum_columns(const struct surface *surface, int broad_row, int count,
                                     float *restrict sums) {
    const struct layer_shape *fine = &surface->shape;
    const float *rows[CELLS_IN_BROAD_CELL];
    for (int i = 0; i < CELLS_IN_BROAD_CELL; i++) {
        int y = min_int(broad_row * CELLS_IN_BROAD_CELL + i, fine->rows - 1);
        rows[i] = surface_heights(surface) + y * fine->columns;
    }
    for (int x = 0; x < fine->columns; x++) {
        float sum = 0;
        for (int i = 0; i < CELLS_IN_BROAD_CELL; i++) {
            sum += rows[i][x];
        }
        sums[x] = sum;
    }
    for (int x = fine->columns; x < count; x++) {
        sums[x] = sums[x - 1];
    }
}

// With the weights 1 2 1.
static void smooth_line(float *values, int count, int stride) {
    float before = values[0];
    for (int i = 0; i < count; i++) {
        float here = values[i * stride];
        values[i * stride] = (before + 2 * here + values[min_int(i + 1, count - 1) * stride]) / 4;
        before = here;
    }
}

const float *surface_broad(struct surface *surface, struct layer_shape *shape) {
    const struct layer_shape *fine = &surface->shape;
    *shape = *fine;
    shape->columns = (fine->columns + CELLS_IN_BROAD_CELL - 1) / CELLS_IN_BROAD_CELL;
    shape->rows = (fine->rows + CELLS_IN_BROAD_CELL - 1) / CELLS_IN_BROAD_CELL;
    shape->cell *= CELLS_IN_BROAD_CELL;
    float *heights = clear_plane(&surface->broad, shape);
    int count = shape->columns * CELLS_IN_BROAD_CELL;
    surface->scratch.size = 0;
    float *sums = (float *)buffer_extend(&surface->scratch, count * sizeof *sums);
    for (int y = 0; y < shape->rows; y++) {
        sum_columns(surface, y, count, sums);
        for (int x = 0; x < shape->columns; x++) {
            float sum = 0;
            for (int i = 0; i < CELLS_IN_BROAD_CELL; i++) {
                sum += sums[x * CELLS_IN_BROAD_CELL + i];
            }
            heights[y * shape->columns + x] = sum / (CELLS_IN_BROAD_CELL * CELLS_IN_BROAD_CELL);
        }
        smooth_line(heights + y * shape->columns, shape->columns, 1);
    }
    for (int x = 0; x < shape->columns; x++) {
        smooth_line(heights + x, shape->rows, shape->columns);
    }
    return heights;
}

static double height_above(const struct surface *surface, struct vector from, struct vector along, double t) {
    const struct layer_shape *shape = &surface->shape;
    double x = (from.x + t * along.x - shape->left) / shape->cell;
    double y = (from.y + t * along.y - shape->top) / shape->cell;
    bool inside = x >= 0 && x < shape->columns && y >= 0 && y < shape->rows;
    return from.z + t * along.z - (inside ? surface_heights(surface)[(int)y * shape->columns + (int)x] : 0);
}

void surface_pick(const struct surface *surface, struct vector from, struct vector along, double place[2]) {
    enum {
        STEPS = 512,
        HALVINGS = 16
    };
    if (along.z >= 0) {
        return;
    }
    // March out to twice the distance of level water, and then close in on the first crossing.
    double step = 2 * from.z / -along.z / STEPS;
    double t = 0;
    for (int i = 0; i < STEPS && height_above(surface, from, along, t + step) > 0; i++) {
        t += step;
    }
    for (int i = 0; i < HALVINGS; i++) {
        step /= 2;
        t += height_above(surface, from, along, t + step) > 0 ? step : 0;
    }
    place[0] = from.x + t * along.x;
    place[1] = from.y + t * along.y;
}

void surface_destroy(struct surface *surface) {
    buffer_destroy(&surface->heights);
    buffer_destroy(&surface->ripples);
    buffer_destroy(&surface->swell);
    buffer_destroy(&surface->coarse_swell);
    buffer_destroy(&surface->broad);
    buffer_destroy(&surface->scratch);
    shore_fill_destroy(&surface->shore);
}
