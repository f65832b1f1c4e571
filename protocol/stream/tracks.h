// Whole numbers that each change at a steady rate, until the stream changes that rate. They carry the
// motion of fish and floaters (see protocol/notes/life.h), which is smooth however seldom it is mended.
#pragma once

#include "common/buffer.h"
#include "common/reader.h"

enum {
    MAX_TRACKS = 8192
};

// Both wrap round. `rate` is what `value` gained in the last tick.
struct track {
    int32_t value, rate;
};

// Zero-initialise.
struct tracks {
    struct track *all;
    int count;
};

static inline int32_t track_add(int32_t a, int32_t b) {
    return (int32_t)((uint32_t)a + (uint32_t)b);
}

// Leaves them all at zero.
void tracks_resize(struct tracks *tracks, int count);
void tracks_write(const struct tracks *tracks, struct buffer *out);
void tracks_read(struct tracks *tracks, struct reader *in);
// One change for tracks_step. `skipped` tracks lie between this one and the last that was changed.
void tracks_write_change(int skipped, int32_t change, struct buffer *out);
// Changes some rates, and then moves every track on by a tick.
void tracks_step(struct tracks *tracks, struct reader *changes);
void tracks_destroy(struct tracks *tracks);
