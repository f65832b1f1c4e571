// Writes one feed's frames. Tell it what happened to the water, have it check its prediction against
// the truth, and finish the frame. Dents, stencils and media are only hints: the check alone keeps the
// promise that every decoded sample is within the tolerance.
#pragma once

#include "protocol/predictor/dent.h"
#include "protocol/stream/stream.h"

// Zero-initialise, and set `format`. The caller keeps to what that format can say.
struct encoder {
    int format;
    struct stream stream; // as decoders will have it
    struct buffer frame;  // being written
    struct buffer bitmap;
    struct frame_header last;
    unsigned feed;
    float tolerance; // as given to encoder_pond
    float slack;     // see encoder_loosen
};

// Where a frame stands in time. `flags` may hold FRAME_STILL and FRAME_PAUSED.
struct frame_stamp {
    uint64_t tick, time;
    unsigned flags;
};

// After a change of tolerance, reshape every layer.
void encoder_pond(struct encoder *encoder, const struct pond_info *pond);
// Lets the ripples stray this many tolerances from now on, and says so in the stream.
void encoder_loosen(struct encoder *encoder, float slack);
// Starts a layer afresh. The units in `shape` are ignored: they follow from the tolerance.
void encoder_shape(struct encoder *encoder, enum layer_id id, struct layer_shape shape);
// These five write nothing if decoders already have the same.
void encoder_stencil(struct encoder *encoder, enum layer_id id, const struct stencil *stencil);
void encoder_waves(struct encoder *encoder, enum layer_id id, const struct sines *sines);
void encoder_medium(struct encoder *encoder, enum layer_id id, const uint8_t *medium);
void encoder_note(struct encoder *encoder, enum note_id id, const void *data, size_t size);
void encoder_deck(struct encoder *encoder, enum deck_id id, const struct deck *deck);
// Replaces all the tracks.
void encoder_tracks(struct encoder *encoder, const struct tracks *tracks);
// Moves them on by a tick, after `changes` from tracks_write_change.
void encoder_track_step(struct encoder *encoder, const struct buffer *changes);

// Describes as many of the dents as is cheap for decoders, and leaves the rest to corrections.
void encoder_dents(struct encoder *encoder, enum layer_id id, const struct dent *dents, int count);
void encoder_advance(struct encoder *encoder, enum layer_id id);
// The same for a region whose `sides` are open (see border.h). `truth` is that after the tick.
void encoder_advance_within(struct encoder *encoder, unsigned sides, const struct truth *truth);
void encoder_flatten(struct encoder *encoder, enum layer_id id);
// Sends the whole layer: the cheapest way when nothing of it can be predicted.
void encoder_state(struct encoder *encoder, enum layer_id id, const struct truth *truth);

// Returns true if encoder_correct must follow. Only then is `truth->before` needed.
bool encoder_is_off(struct encoder *encoder, enum layer_id id, const struct truth *truth);
void encoder_correct(struct encoder *encoder, enum layer_id id, const struct truth *truth);
// Both in one, for a layer whose motion decoders do not use: mends the heights alone, in the cheaper way.
void encoder_replace(struct encoder *encoder, enum layer_id id, const struct truth *truth);

// Ends the frame's work on the heights, so that a keyframe can follow it.
void encoder_snap(struct encoder *encoder);
bool encoder_has_news(const struct encoder *encoder);

// Both replace the contents of `out`, with a body that is not deflated.
void encoder_finish(struct encoder *encoder, const struct frame_stamp *stamp, struct buffer *out);
// Gives a joiner the state after the last finished frame, which must have left the layers snapped.
void encoder_keyframe(const struct encoder *encoder, const struct frame_stamp *stamp, struct buffer *out);
void encoder_destroy(struct encoder *encoder);
