// A layer's whole state as integers, for keyframes.
//
// A joiner needs the predictor's exact state, and raw floats hardly compress. So every viewer first
// snaps its state to whole units, which costs no bytes, and the joiner is sent those integers.
#pragma once

#include "protocol/predictor/layer.h"

// Zero-initialise. Two planes of rows x columns: heights in units, then motions in motion units.
struct snapshot {
    int32_t *values;
    size_t cells;
};

void snapshot_of_layer(struct snapshot *snapshot, const struct layer *layer);
void snapshot_of_truth(struct snapshot *snapshot, const struct layer_shape *shape, const struct truth *truth);
void snapshot_restore(const struct snapshot *snapshot, struct layer *layer);
void snapshot_write(const struct snapshot *snapshot, const struct layer_shape *shape, struct buffer *out);
void snapshot_read(struct snapshot *snapshot, const struct layer_shape *shape, struct reader *in);
void snapshot_destroy(struct snapshot *snapshot);
