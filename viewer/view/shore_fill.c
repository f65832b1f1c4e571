#include "viewer/view/shore_fill.h"

#include <stdlib.h>

#include "common/mem.h"

enum {
    RINGS = 6, // of cells, inland
    UNFILLED = RINGS + 1,
    SIDES = 4,
};

// It takes the mean of its neighbours that are nearer to the water.
struct filled_cell {
    int index;
    int count, sources[SIDES];
};

// `rings` has 0 for water, and the ring of each cell that is filled so far.
static struct filled_cell find_sources(const uint8_t *rings, const struct layer_shape *shape, int index,
                                       int ring) {
    int x = index % shape->columns;
    int y = index / shape->columns;
    const bool exists[SIDES] = {x > 0, x + 1 < shape->columns, y > 0, y + 1 < shape->rows};
    const int steps[SIDES] = {-1, 1, -shape->columns, shape->columns};
    struct filled_cell cell = {.index = index};
    for (int side = 0; side < SIDES; side++) {
        if (exists[side] && rings[index + steps[side]] < ring) {
            cell.sources[cell.count++] = index + steps[side];
        }
    }
    return cell;
}

static void plan(struct shore_fill *fill, const struct layer *layer) {
    int count = (int)layer_cells(layer);
    uint8_t *rings = mem_alloc(count, 1);
    for (int i = 0; i < count; i++) {
        rings[i] = layer->medium[i] == MEDIUM_SOLID ? UNFILLED : 0;
    }
    fill->cells.size = 0;
    for (int ring = 1; ring <= RINGS; ring++) {
        for (int i = 0; i < count; i++) {
            if (rings[i] != UNFILLED) {
                continue;
            }
            struct filled_cell cell = find_sources(rings, &layer->shape, i, ring);
            if (cell.count) {
                rings[i] = (uint8_t)ring;
                buffer_append(&fill->cells, &cell, sizeof cell);
            }
        }
    }
    free(rings);
}

void shore_fill_apply(struct shore_fill *fill, const struct layer *layer, unsigned revision, float *heights) {
    if (fill->revision != revision || !layer_same_grid(&fill->shape, &layer->shape)) {
        plan(fill, layer);
        fill->shape = layer->shape;
        fill->revision = revision;
    }
    const struct filled_cell *cells = (const struct filled_cell *)fill->cells.data;
    for (size_t i = 0; i < fill->cells.size / sizeof *cells; i++) {
        float sum = 0;
        for (int source = 0; source < cells[i].count; source++) {
            sum += heights[cells[i].sources[source]];
        }
        heights[cells[i].index] = sum / (float)cells[i].count;
    }
}

void shore_fill_destroy(struct shore_fill *fill) {
    buffer_destroy(&fill->cells);
}
