#include "protocol/stream/snapshot.h"

#include <stdlib.h>

#include "common/maths.h"
#include "common/mem.h"
#include "protocol/stream/plane.h"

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

void snapshot_write(const struct snapshot *snapshot, const struct layer_shape *shape, struct buffer *out) {
    plane_write(snapshot->values, shape->columns, shape->rows, out);
    plane_write(snapshot->values + snapshot->cells, shape->columns, shape->rows, out);
}

void snapshot_read(struct snapshot *snapshot, const struct layer_shape *shape, struct reader *in) {
    resize(snapshot, shape);
    plane_read(snapshot->values, shape->columns, shape->rows, in);
    plane_read(snapshot->values + snapshot->cells, shape->columns, shape->rows, in);
}

void snapshot_destroy(struct snapshot *snapshot) {
    free(snapshot->values);
    *snapshot = (struct snapshot){0};
}
