#include "viewer/surface.h"

#include <string.h>

#include "viewer/spline.h"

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
    for (size_t i = 0; late != 1 && i < cells; i++) {
        heights[i] = late * heights[i] + early * earlier[i];
    }
    return heights;
}

float *surface_compose(struct surface *surface, const struct playout *playout, float strength) {
    const struct layer *layers = playout->decoder.stream.layers;
    if (!layer_cells(&layers[LAYER_RIPPLE])) {
        surface->shape = (struct layer_shape){1, 1, .cell = 1};
        surface->heights.size = 0;
        return memset(buffer_extend(&surface->heights, sizeof(float)), 0, sizeof(float));
    }
    surface->shape = layers[LAYER_RIPPLE].shape;
    float *heights = blend_layer(playout, LAYER_RIPPLE, strength, &surface->heights);
    if (layer_cells(&layers[LAYER_SWELL])) {
        spline_add(blend_layer(playout, LAYER_SWELL, strength, &surface->swell), &layers[LAYER_SWELL].shape,
                   heights, &surface->shape, &surface->scratch);
    }
    return heights;
}

void surface_destroy(struct surface *surface) {
    buffer_destroy(&surface->heights);
    buffer_destroy(&surface->swell);
    buffer_destroy(&surface->scratch);
}
