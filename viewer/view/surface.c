#include "viewer/view/surface.h"

#include <string.h>

#include "viewer/view/spline.h"

enum {
    CELLS_IN_SWELL_CELL = 4 // at the least, along a side
};

static float *blend_layer(const struct playout *playout, enum layer_id id, float strength,
                          struct buffer *out) {
    const struct layer *layer = &playout->decoder.stream.layers[id];
    size_t cells = layer_cells(layer);
    out->size = 0;
    float *heights = (float *)buffer_extend(out, cells * sizeof *heights);
    layer_heights(layer, heights);
    bool has_earlier = playout->earlier[id].size == out->size;
    float late = strength * (has_earlier ? playout->blend : 1);
    float early = strength - late;
    const float *earlier = has_earlier ? (const float *)playout->earlier[id].data : heights;
    for (size_t i = 0; (late != 1 || early != 0) && i < cells; i++) {
        heights[i] = late * heights[i] + early * earlier[i];
    }
    return heights;
}

// Solid cells are level, which would make a step at the shore. They take after the water beside them.
static void fill_shore(const struct layer *layer, float *heights) {
    int columns = layer->shape.columns;
    const int steps[] = {-1, 1, -columns, columns};
    for (int y = 1; y + 1 < layer->shape.rows; y++) {
        for (int i = y * columns + 1; i < (y + 1) * columns - 1; i++) {
            int wet = layer->links[i] & 15;
            if (layer->medium[i] == MEDIUM_SOLID && wet) {
                for (int k = 0; k < 4; k++) {
                    heights[i] +=
                        layer->medium[i + steps[k]] == MEDIUM_SOLID ? 0 : heights[i + steps[k]] / (float)wet;
                }
            }
        }
    }
}

void surface_compose(struct surface *surface, const struct playout *playout, float strength,
                     float ripple_gain) {
    const struct layer *layers = playout->decoder.stream.layers;
    surface->ripples.size = 0;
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
        fill_shore(&layers[LAYER_RIPPLE], heights);
    }
    if (layer_cells(&layers[LAYER_SWELL])) {
        buffer_append(&surface->ripples, heights, surface->heights.size);
        float *swell = blend_layer(playout, LAYER_SWELL, strength, &surface->swell);
        spline_fit(swell, &surface->swell_shape);
        spline_add(swell, &surface->swell_shape, heights, &surface->shape, &surface->scratch);
    }
}

const float *surface_swell(struct surface *surface, struct layer_shape *shape) {
    bool has_swell = surface->ripples.size > 0;
    *shape = has_swell ? surface->shape : (struct layer_shape){1, 1, .cell = 1};
    // A region starts on a multiple of 8 cells, so this grid is the same for all screens.
    for (int i = 0; has_swell && i < 3 && 2 * CELLS_IN_SWELL_CELL * shape->cell <= surface->swell_shape.cell;
         i++) {
        shape->columns = (shape->columns + 1) / 2;
        shape->rows = (shape->rows + 1) / 2;
        shape->cell *= 2;
    }
    size_t bytes = sizeof(float) * shape->columns * shape->rows;
    surface->coarse_swell.size = 0;
    float *heights = memset(buffer_extend(&surface->coarse_swell, bytes), 0, bytes);
    if (has_swell) {
        spline_add((const float *)surface->swell.data, &surface->swell_shape, heights, shape,
                   &surface->scratch);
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
    buffer_destroy(&surface->scratch);
}
