#include "protocol/stream/tracks.h"

#include <stdlib.h>

#include "common/mem.h"

void tracks_resize(struct tracks *tracks, int count) {
    free(tracks->all);
    *tracks = (struct tracks){count ? mem_alloc(count, sizeof *tracks->all) : NULL, count};
}

void tracks_write(const struct tracks *tracks, struct buffer *out) {
    buffer_put_uint(out, tracks->count, 2);
    for (int i = 0; i < tracks->count; i++) {
        buffer_put_varint(out, tracks->all[i].value);
        buffer_put_varint(out, tracks->all[i].rate);
    }
}

void tracks_read(struct tracks *tracks, struct reader *in) {
    tracks_resize(tracks, reader_int_within(in, 2, 0, MAX_TRACKS));
    for (int i = 0; i < tracks->count; i++) {
        tracks->all[i].value = reader_varint(in);
        tracks->all[i].rate = reader_varint(in);
    }
}

void tracks_write_change(int skipped, int32_t change, struct buffer *out) {
    buffer_put_varint(out, skipped);
    buffer_put_varint(out, change);
}

void tracks_step(struct tracks *tracks, struct reader *changes) {
    for (int next = 0; changes->left && !changes->failed;) {
        int32_t skipped = reader_varint(changes);
        int32_t change = reader_varint(changes);
        if (skipped < 0 || skipped >= tracks->count - next) {
            changes->failed = true;
            return;
        }
        next += skipped;
        tracks->all[next].rate = track_add(tracks->all[next].rate, change);
        next++;
    }
    for (int i = 0; i < tracks->count; i++) {
        tracks->all[i].value = track_add(tracks->all[i].value, tracks->all[i].rate);
    }
}

void tracks_destroy(struct tracks *tracks) {
    tracks_resize(tracks, 0);
}
