#include "protocol/stream/encoder.h"

#include <stdlib.h>
#include <string.h>

#include "common/log.h"
#include "common/maths.h"
#include "protocol/stream/border.h"
#include "protocol/stream/correction.h"
#include "protocol/stream/keyframe.h"

#define UNITS_PER_TOLERANCE 6.0F
// In tolerances. The rest is room for a snap (half a unit) and for float32 rounding at the largest heights.
#define CORRECTION_THRESHOLD 0.83F
#define MOST_COARSENING 300.0F // which keeps a correction's steps within the format's limit
// Dents may cover the layer this many times over in one frame.
enum {
    DENT_COVER_LIMIT = 4,
    CORRECTION_COST = 5, // of a cell that was not predicted, against its cost in a whole state
};

// Ripple noise travels and piles up, so it must be fine. Swell cells do not feel each other, so their
// heights can be coarse; but an error in their motion grows with every tick.
static const struct correction_steps steps[LAYER_COUNT] = {
    [LAYER_RIPPLE] = {.height = 2.25F, .motion = 1.5F},
    [LAYER_SWELL] = {.height = 4.5F, .motion = 0.75F},
};

static size_t begin(struct encoder *encoder, int type, int layer) {
    if (!encoder->frame.size) {
        frame_begin(&encoder->frame);
    }
    return frame_begin_section(&encoder->frame, type, layer);
}

static void end(struct encoder *encoder, size_t mark) {
    struct error error;
    if (!stream_apply(&encoder->stream, frame_end_section(&encoder->frame, mark), &error)) {
        log_error("bug: the encoder cannot read its own output: %s", error.message);
        abort();
    }
}

static bool same_bytes(const void *a, size_t a_size, const void *b, size_t b_size) {
    return a_size == b_size && (!a_size || memcmp(a, b, a_size) == 0);
}

static void write_pond(struct encoder *encoder, const struct pond_info *pond) {
    size_t mark = begin(encoder, SECTION_POND, 0);
    pond_info_write(pond, &encoder->frame);
    end(encoder, mark);
}

void encoder_pond(struct encoder *encoder, const struct pond_info *pond) {
    encoder->tolerance = pond->tolerance;
    encoder->slack = 1;
    write_pond(encoder, pond);
}

void encoder_loosen(struct encoder *encoder, float slack) {
    struct pond_info pond = encoder->stream.pond;
    encoder->slack = fminf(slack, 0.99F / encoder->tolerance); // the format allows a tolerance of up to 1 m
    pond.tolerance = encoder->tolerance * encoder->slack;
    if (pond.tolerance != encoder->stream.pond.tolerance) {
        write_pond(encoder, &pond);
    }
}

static float slack_of(const struct encoder *encoder, enum layer_id id) {
    return id == LAYER_RIPPLE ? encoder->slack : 1;
}

void encoder_shape(struct encoder *encoder, enum layer_id id, struct layer_shape shape) {
    shape.unit = encoder->tolerance / UNITS_PER_TOLERANCE;
    shape.motion_unit = 0.5F;
    size_t mark = begin(encoder, SECTION_SHAPE, id);
    layer_shape_write(&shape, &encoder->frame);
    end(encoder, mark);
}

void encoder_stencil(struct encoder *encoder, enum layer_id id, const struct stencil *stencil) {
    if (stencil_equal(stencil, &encoder->stream.layers[id].stencil)) {
        return;
    }
    size_t mark = begin(encoder, SECTION_STENCIL, id);
    stencil_write(stencil, &encoder->frame);
    end(encoder, mark);
    if (stencil->dispersion.levels) {
        mark = begin(encoder, SECTION_DISPERSION, id);
        dispersion_write(&stencil->dispersion, &encoder->frame);
        end(encoder, mark);
    }
}

void encoder_waves(struct encoder *encoder, enum layer_id id, const struct sines *sines) {
    if (!sines_match(sines, &encoder->stream.layers[id].sines)) {
        size_t mark = begin(encoder, SECTION_WAVES, id);
        sines_write(sines, &encoder->frame);
        end(encoder, mark);
    }
}

void encoder_medium(struct encoder *encoder, enum layer_id id, const uint8_t *medium) {
    const struct layer *layer = &encoder->stream.layers[id];
    size_t size = medium ? layer_cells(layer) : 0;
    if (!same_bytes(medium, size, layer->medium, layer->medium ? layer_cells(layer) : 0)) {
        size_t mark = begin(encoder, SECTION_MEDIUM, id);
        buffer_append(&encoder->frame, medium, size);
        end(encoder, mark);
    }
}

void encoder_note(struct encoder *encoder, enum note_id id, const void *data, size_t size) {
    const struct buffer *note = &encoder->stream.notes[id];
    if (!same_bytes(data, size, note->data, note->size)) {
        size_t mark = begin(encoder, SECTION_FIRST_NOTE + (int)id, 0);
        buffer_append(&encoder->frame, data, size);
        end(encoder, mark);
    }
}

void encoder_deck(struct encoder *encoder, enum deck_id id, const struct deck *deck) {
    struct buffer changes = {0};
    deck_write_changes(&encoder->stream.decks[id], deck, &changes);
    if (changes.size) {
        size_t mark = begin(encoder, SECTION_CARDS, id);
        buffer_append(&encoder->frame, changes.data, changes.size);
        end(encoder, mark);
    }
    buffer_destroy(&changes);
}

void encoder_tracks(struct encoder *encoder, const struct tracks *tracks) {
    if (tracks->count || encoder->stream.tracks.count) {
        size_t mark = begin(encoder, SECTION_TRACKS, 0);
        tracks_write(tracks, &encoder->frame);
        end(encoder, mark);
    }
}

void encoder_track_step(struct encoder *encoder, const struct buffer *changes) {
    size_t mark = begin(encoder, SECTION_TRACK_STEP, 0);
    buffer_append(&encoder->frame, changes->data, changes->size);
    end(encoder, mark);
}

void encoder_dents(struct encoder *encoder, enum layer_id id, const struct dent *dents, int count) {
    if (!count) {
        return;
    }
    const struct layer *layer = &encoder->stream.layers[id];
    size_t mark = begin(encoder, SECTION_DENTS, id);
    size_t covered = 0;
    for (int i = 0; i < count && i < DENT_MAX_PER_SECTION && covered < DENT_COVER_LIMIT * layer_cells(layer);
         i++) {
        struct dent_box box = dent_box(&dents[i], layer->shape.columns, layer->shape.rows);
        size_t cells = (size_t)(box.right - box.left) * (box.bottom - box.top);
        if (cells) {
            dent_write(&dents[i], &encoder->frame);
            covered += cells;
        }
    }
    end(encoder, mark);
}

void encoder_advance(struct encoder *encoder, enum layer_id id) {
    end(encoder, begin(encoder, SECTION_ADVANCE, id));
}

void encoder_advance_within(struct encoder *encoder, unsigned sides, const struct truth *truth) {
    size_t mark = begin(encoder, SECTION_BORDER, LAYER_RIPPLE);
    border_write(&encoder->stream.layers[LAYER_RIPPLE], sides, truth, &encoder->frame);
    end(encoder, mark);
}

void encoder_flatten(struct encoder *encoder, enum layer_id id) {
    end(encoder, begin(encoder, SECTION_FLATTEN, id));
}

void encoder_state(struct encoder *encoder, enum layer_id id, const struct truth *truth) {
    const struct layer_shape *shape = &encoder->stream.layers[id].shape;
    struct snapshot snapshot = {0};
    snapshot_of_truth(&snapshot, shape, truth);
    size_t mark = begin(encoder, SECTION_STATE, id);
    snapshot_write(&snapshot, shape, &encoder->frame);
    end(encoder, mark);
    snapshot_destroy(&snapshot);
}

bool encoder_is_off(struct encoder *encoder, enum layer_id id, const struct truth *truth) {
    return correction_find(&encoder->stream.layers[id], truth,
                           CORRECTION_THRESHOLD * encoder->tolerance * slack_of(encoder, id),
                           &encoder->bitmap);
}

void encoder_correct(struct encoder *encoder, enum layer_id id, const struct truth *truth) {
    size_t mark = begin(encoder, SECTION_CORRECT, id);
    // Steps as coarse as the slack allows would show as speckle.
    float slack = slack_of(encoder, id);
    struct correction_steps coarser = {steps[id].height * clampf(slack / 1.5F, 1, MOST_COARSENING),
                                       steps[id].motion * clampf(slack / 2, 1, MOST_COARSENING)};
    correction_write(&encoder->stream.layers[id], truth, &encoder->bitmap, coarser, &encoder->frame);
    end(encoder, mark);
    // A wild prediction is too coarse in float32 for a sum to land on the truth.
    if (encoder_is_off(encoder, id, truth)) {
        encoder->frame.size = mark;
        encoder_state(encoder, id, truth);
    }
}

void encoder_replace(struct encoder *encoder, enum layer_id id, const struct truth *truth) {
    struct truth still = {.now = truth->now, .before = truth->now, .stride = truth->stride};
    if (!encoder_is_off(encoder, id, &still)) {
        return;
    }
    size_t blocks_off = 0;
    for (size_t i = 0; i < encoder->bitmap.size; i++) {
        blocks_off += __builtin_popcount(encoder->bitmap.data[i]);
    }
    if (blocks_off < encoder->bitmap.size * 8 / CORRECTION_COST) {
        encoder_correct(encoder, id, &still);
    } else {
        encoder_state(encoder, id, &still);
    }
}

void encoder_snap(struct encoder *encoder) {
    for (int id = 0; id < LAYER_COUNT; id++) {
        if (layer_cells(&encoder->stream.layers[id]) && !encoder->stream.snapped[id]) {
            end(encoder, begin(encoder, SECTION_SNAP, id));
        }
    }
}

bool encoder_has_news(const struct encoder *encoder) {
    return encoder->frame.size > 0;
}

void encoder_finish(struct encoder *encoder, const struct frame_stamp *stamp, struct buffer *out) {
    if (!encoder->frame.size) {
        frame_begin(&encoder->frame);
    }
    encoder->last = (struct frame_header){
        .format = encoder->format,
        .flags = stamp->flags,
        .feed = encoder->feed,
        .sequence = encoder->last.sequence + 1,
        .base = encoder->last.sequence,
        .tick = stamp->tick,
        .time = stamp->time,
    };
    frame_end(&encoder->frame, &encoder->last);
    struct buffer spare = *out;
    *out = encoder->frame;
    encoder->frame = spare;
    encoder->frame.size = 0;
}

void encoder_keyframe(const struct encoder *encoder, const struct frame_stamp *stamp, struct buffer *out) {
    keyframe_write(&encoder->stream,
                   (struct frame_header){.format = encoder->format,
                                         .flags = stamp->flags,
                                         .feed = encoder->feed,
                                         .sequence = encoder->last.sequence,
                                         .tick = stamp->tick,
                                         .time = stamp->time},
                   out);
}

void encoder_destroy(struct encoder *encoder) {
    stream_destroy(&encoder->stream);
    buffer_destroy(&encoder->frame);
    buffer_destroy(&encoder->bitmap);
    *encoder = (struct encoder){0};
}
