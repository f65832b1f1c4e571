// What a feed's frames have built so far. A frame is a short program, and each section one instruction.
// The encoder runs every section that it writes through stream_apply, so it cannot drift from decoders.
#pragma once

#include "protocol/stream/cards.h"
#include "protocol/stream/frame.h"
#include "protocol/stream/snapshot.h"
#include "protocol/stream/tracks.h"

struct pond_info {
    float width, height; // metres
    float tick_rate;
    float tolerance; // metres
};

// Notes say how to draw the water. The codec only keeps the latest of each, and repeats it in keyframes.
enum note_id {
    NOTE_LOOK,
    NOTE_SHORE, // a byte for each ripple cell, or none: SHORE_LEVEL at the waterline, more on land
    NOTE_WALL,
    NOTE_LAND, // in a region's feed, instead: the whole pond's shape, medium and shore
    NOTE_LIFE,
    NOTE_CAPTION, // of the QR code, in UTF-8
    NOTE_COUNT,
};

enum {
    SHORE_LEVEL = 128,
    SHORE_STEPS_PER_CELL = 32,
};

// Zero-initialise.
struct stream {
    struct pond_info pond;
    struct layer layers[LAYER_COUNT];
    struct snapshot snapshots[LAYER_COUNT];
    bool snapped[LAYER_COUNT]; // the layer is exactly its snapshot
    struct buffer notes[NOTE_COUNT];
    struct tracks tracks;
    struct deck decks[DECK_COUNT];
    // Each rises when its subject changes, keyframes included.
    unsigned layer_revisions[LAYER_COUNT], medium_revision, note_revisions[NOTE_COUNT], track_revision;
};

static inline struct reader stream_note(const struct stream *stream, enum note_id id) {
    return (struct reader){.data = stream->notes[id].data, .left = stream->notes[id].size};
}

// After a failure the heights are wrong, but the stream is still safe to read and to reset.
bool stream_apply(struct stream *stream, struct section section, struct error *error);
// Forgets everything, as a keyframe does first.
void stream_reset(struct stream *stream);
void stream_destroy(struct stream *stream);

void pond_info_write(const struct pond_info *pond, struct buffer *out);
