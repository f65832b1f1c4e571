#include "protocol/snapshot.h"

#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"

enum {
    MAX_ORDER = 3
};

static void resize(struct snapshot *snapshot, const struct layer_shape *shape) {
    snapshot->cells = (size_t)shape->columns * shape->rows;
    snapshot->values = mem_resize(snapshot->values, 2 * snapshot->cells * sizeof(int32_t));
}

static inline int32_t nearest(float value) {
    return (int32_t)rintf(clampf(value, -0x1p30F, 0x1p30F));
}

static void take(struct snapshot *snapshot, const struct layer_shape *shape, const struct truth *from,
                 float unit) {
    resize(snapshot, shape);
    int32_t *out = snapshot->values;
    for (int y = 0; y < shape->rows; y++) {
        for (int x = 0; x < shape->columns; x++, out++) {
            float now = from->now[y * from->stride + x];
            out[0] = nearest(now / unit);
            out[snapshot->cells] =
                nearest((now - from->before[y * from->stride + x]) / (unit * shape->motion_unit));
        }
    }
}

void snapshot_of_layer(struct snapshot *snapshot, const struct layer *layer) {
    take(snapshot, &layer->shape, &(struct truth){layer->now, layer->before, layer->stride}, 1);
}

void snapshot_of_truth(struct snapshot *snapshot, const struct layer_shape *shape,
                       const struct truth *truth) {
    take(snapshot, shape, truth, shape->unit);
}

void snapshot_restore(const struct snapshot *snapshot, struct layer *layer) {
    const int32_t *in = snapshot->values;
    for (int y = 0; y < layer->shape.rows; y++) {
        for (int x = 0; x < layer->shape.columns; x++, in++) {
            layer->now[y * layer->stride + x] = (float)in[0];
            layer->before[y * layer->stride + x] =
                (float)in[0] - (float)in[snapshot->cells] * layer->shape.motion_unit;
        }
    }
}

// Differences along rows, then along columns. Arithmetic wraps, so `integrate` undoes it exactly.
static void differentiate(uint32_t *plane, int columns, int rows) {
    for (int y = 0; y < rows; y++) {
        for (int x = columns - 1; x > 0; x--) {
            plane[y * columns + x] -= plane[y * columns + x - 1];
        }
    }
    for (int i = columns * rows - 1; i >= columns; i--) {
        plane[i] -= plane[i - columns];
    }
}

static void integrate(uint32_t *plane, int columns, int rows) {
    for (int i = columns; i < columns * rows; i++) {
        plane[i] += plane[i - columns];
    }
    for (int y = 0; y < rows; y++) {
        for (int x = 1; x < columns; x++) {
            plane[y * columns + x] += plane[y * columns + x - 1];
        }
    }
}

static uint64_t total_size(const int32_t *plane, size_t cells) {
    uint64_t total = 0;
    for (size_t i = 0; i < cells; i++) {
        total += llabs(plane[i]);
    }
    return total;
}

// Each round of differences shrinks smooth water but magnifies rounding noise: stop when that wins.
static void write_plane(const int32_t *values, const struct layer_shape *shape, size_t cells,
                        struct buffer *out) {
    int32_t *best = mem_copy(values, cells * sizeof *values);
    int32_t *trial = mem_copy(values, cells * sizeof *values);
    int order = 0;
    for (; order < MAX_ORDER; order++) {
        differentiate((uint32_t *)trial, shape->columns, shape->rows);
        if (total_size(trial, cells) >= total_size(best, cells)) {
            break;
        }
        memcpy(best, trial, cells * sizeof *best);
    }
    buffer_put_uint(out, order, 1);
    for (size_t i = 0; i < cells; i++) {
        buffer_put_varint(out, best[i]);
    }
    free(best);
    free(trial);
}

void snapshot_write(const struct snapshot *snapshot, const struct layer_shape *shape, struct buffer *out) {
    write_plane(snapshot->values, shape, snapshot->cells, out);
    write_plane(snapshot->values + snapshot->cells, shape, snapshot->cells, out);
}

void snapshot_read(struct snapshot *snapshot, const struct layer_shape *shape, struct reader *in) {
    resize(snapshot, shape);
    for (int plane = 0; plane < 2; plane++) {
        int32_t *values = snapshot->values + plane * snapshot->cells;
        int order = reader_int_within(in, 1, 0, MAX_ORDER);
        for (size_t i = 0; i < snapshot->cells; i++) {
            values[i] = reader_varint(in);
        }
        while (order--) {
            integrate((uint32_t *)values, shape->columns, shape->rows);
        }
    }
}

void snapshot_destroy(struct snapshot *snapshot) {
    free(snapshot->values);
    *snapshot = (struct snapshot){0};
}
