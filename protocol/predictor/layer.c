#include "protocol/predictor/layer.h"

#include <stdlib.h>
#include <string.h>

#include "common/mem.h"
#include "protocol/predictor/pyramid.h"

void layer_reshape(struct layer *layer, const struct layer_shape *shape) {
    layer_destroy(layer);
    layer->shape = *shape;
    layer->range = (struct height_range){.least = 0x1p-30F, .most = INFINITY};
    layer->planes[0] = padded_plane_make(shape->columns, shape->rows);
    layer->planes[1] = padded_plane_make(shape->columns, shape->rows);
    layer->stride = layer->planes[0].stride;
    layer->now = layer->planes[0].cells;
    layer->before = layer->planes[1].cells;
}

static void forget_pyramid(struct layer *layer) {
    pyramid_destroy(layer->pyramid);
    layer->pyramid = NULL;
}

static bool same_pyramid(const struct dispersion *a, const struct dispersion *b) {
    return a->levels == b->levels && a->sponge == b->sponge &&
           memcmp(a->sponge_widths, b->sponge_widths, sizeof a->sponge_widths) == 0;
}

void layer_set_stencil(struct layer *layer, const struct stencil *stencil) {
    bool same_sides = memcmp(stencil->sides, layer->stencil.sides, sizeof stencil->sides) == 0;
    if (!same_sides || !same_pyramid(&stencil->dispersion, &layer->stencil.dispersion)) {
        forget_pyramid(layer);
    }
    layer->stencil = *stencil;
    if (layer->medium && !same_sides) {
        stencil_count_links(stencil, layer->medium, layer->shape.columns, layer->shape.rows, layer->links);
    }
}

void layer_set_medium(struct layer *layer, const uint8_t *medium) {
    forget_pyramid(layer);
    free(layer->medium);
    free(layer->links);
    layer->medium = layer->links = NULL;
    if (!medium) {
        return;
    }
    layer->medium = mem_copy(medium, layer_cells(layer));
    layer->links = mem_alloc(layer_cells(layer), 1);
    stencil_count_links(&layer->stencil, medium, layer->shape.columns, layer->shape.rows, layer->links);
    for (int y = 0; y < layer->shape.rows; y++) {
        for (int x = 0; x < layer->shape.columns; x++) {
            if (*medium++ == MEDIUM_SOLID) {
                layer->now[y * layer->stride + x] = layer->before[y * layer->stride + x] = 0;
            }
        }
    }
}

void layer_fill_margin(const struct layer *layer, float *plane) {
    int columns = layer->shape.columns;
    int rows = layer->shape.rows;
    for (enum side side = SIDE_LEFT; side <= SIDE_RIGHT; side++) {
        int source = stencil_beyond(&layer->stencil, side, columns, rows);
        for (int y = 0; y < rows; y++) {
            float *row = plane + y * layer->stride;
            row[side == SIDE_LEFT ? -1 : columns] = source < 0 ? 0 : row[source];
        }
    }
    for (enum side side = SIDE_TOP; side <= SIDE_BOTTOM; side++) {
        int source = stencil_beyond(&layer->stencil, side, columns, rows);
        float *beyond = plane + (side == SIDE_TOP ? -1 : rows) * layer->stride - 1;
        if (source < 0) {
            memset(beyond, 0, (columns + 2) * sizeof(float));
        } else {
            memcpy(beyond, plane + source * layer->stride - 1, (columns + 2) * sizeof(float));
        }
    }
}

void layer_flatten(struct layer *layer) {
    padded_plane_clear(&layer->planes[0], layer->shape.rows);
    padded_plane_clear(&layer->planes[1], layer->shape.rows);
}

void layer_forget_border(struct layer *layer) {
    free(layer->border);
    layer->border = NULL;
    layer->border_count = 0;
}

void layer_heights(const struct layer *layer, float *out) {
    const float unit = layer->shape.unit;
    for (int y = 0; y < layer->shape.rows; y++, out += layer->shape.columns) {
        const float *row = layer->now + y * layer->stride;
        for (int x = 0; x < layer->shape.columns; x++) {
            out[x] = row[x] * unit;
        }
    }
}

void layer_destroy(struct layer *layer) {
    layer_set_medium(layer, NULL);
    layer_forget_border(layer);
    padded_plane_destroy(&layer->planes[0]);
    padded_plane_destroy(&layer->planes[1]);
    *layer = (struct layer){.bands = layer->bands};
}

void layer_shape_write(const struct layer_shape *shape, struct buffer *out) {
    buffer_put_uint(out, shape->columns, 2);
    buffer_put_uint(out, shape->rows, 2);
    if (shape->columns) {
        buffer_put_f32(out, shape->left);
        buffer_put_f32(out, shape->top);
        buffer_put_f32(out, shape->cell);
        buffer_put_f32(out, shape->unit);
        buffer_put_f32(out, shape->motion_unit);
    }
}

struct layer_shape layer_shape_read(struct reader *in) {
    struct layer_shape shape = {.columns = reader_int_within(in, 2, 0, LAYER_MAX_SIDE)};
    shape.rows = reader_int_within(in, 2, shape.columns ? 1 : 0, shape.columns ? LAYER_MAX_SIDE : 0);
    if (shape.columns) {
        shape.left = reader_f32(in, -1e6F, 1e6F);
        shape.top = reader_f32(in, -1e6F, 1e6F);
        shape.cell = reader_f32(in, 1e-6F, 1e6F);
        shape.unit = reader_f32(in, 1e-9F, 1);
        shape.motion_unit = reader_f32(in, 1e-3F, 1e3F);
    }
    return shape;
}
