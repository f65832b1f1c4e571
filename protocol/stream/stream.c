#include "protocol/stream/stream.h"

#include "protocol/predictor/dent.h"
#include "protocol/predictor/predictor.h"
#include "protocol/predictor/swell_step.h"
#include "protocol/stream/border.h"
#include "protocol/stream/correction.h"

void pond_info_write(const struct pond_info *pond, struct buffer *out) {
    buffer_put_f32(out, pond->width);
    buffer_put_f32(out, pond->height);
    buffer_put_f32(out, pond->tick_rate);
    buffer_put_f32(out, pond->tolerance);
}

static void read_pond(struct pond_info *pond, struct reader *in) {
    pond->width = reader_f32(in, 1e-6F, 1e6F);
    pond->height = reader_f32(in, 1e-6F, 1e6F);
    pond->tick_rate = reader_f32(in, 1, 1000);
    pond->tolerance = reader_f32(in, 1e-9F, 1);
}

static void read_medium(struct layer *layer, struct reader *in) {
    const uint8_t *medium = in->left ? reader_bytes(in, layer_cells(layer)) : NULL;
    for (size_t i = 0; medium && i < layer_cells(layer); i++) {
        in->failed |= medium[i] > MEDIUM_OPEN;
    }
    layer_set_medium(layer, in->failed ? NULL : medium);
}

static void read_dents(struct layer *layer, struct reader *in) {
    for (int count = 0; in->left && !in->failed && count < DENT_MAX_PER_SECTION; count++) {
        struct dent dent = dent_read(in);
        if (!in->failed) {
            dent_apply(&dent, layer);
        }
    }
}

static void apply_to_layer(struct stream *stream, int type, int id, struct reader *in) {
    struct layer *layer = &stream->layers[id];
    struct snapshot *snapshot = &stream->snapshots[id];
    if (type != SECTION_SHAPE && !layer_cells(layer)) {
        in->failed = true;
        return;
    }
    switch (type) {
    case SECTION_SHAPE: {
        struct layer_shape shape = layer_shape_read(in);
        layer_reshape(layer, in->failed ? &(struct layer_shape){0} : &shape);
        break;
    }
    case SECTION_STENCIL: {
        struct stencil stencil = stencil_read(in);
        layer_set_stencil(layer, &stencil);
        return;
    }
    case SECTION_DISPERSION: {
        struct stencil stencil = layer->stencil;
        stencil.dispersion = dispersion_read(in);
        layer_set_stencil(layer, &stencil);
        return;
    }
    case SECTION_WAVES:
        sines_read(&layer->sines, in);
        swell_step_evaluate(layer);
        break;
    case SECTION_MEDIUM:
        read_medium(layer, in);
        break;
    case SECTION_STATE:
        snapshot_read(snapshot, &layer->shape, in);
        snapshot_restore(snapshot, layer);
        break;
    case SECTION_DENTS:
        read_dents(layer, in);
        break;
    case SECTION_ADVANCE:
        predictor_advance(layer);
        break;
    case SECTION_BORDER:
        border_apply(layer, in);
        break;
    case SECTION_CORRECT:
        correction_apply(layer, in);
        break;
    case SECTION_SNAP:
        snapshot_of_layer(snapshot, layer);
        snapshot_restore(snapshot, layer);
        break;
    case SECTION_FLATTEN:
        layer_flatten(layer);
        break;
    default:
        in->failed = true;
    }
    if (type != SECTION_BORDER && type != SECTION_DENTS && type != SECTION_CORRECT) {
        layer_forget_border(layer);
    }
    stream->snapped[id] = type == SECTION_STATE || type == SECTION_SNAP;
    stream->layer_revisions[id]++;
    if (id == LAYER_RIPPLE && (type == SECTION_SHAPE || type == SECTION_MEDIUM)) {
        stream->medium_revision++;
    }
}

static void keep_note(struct stream *stream, int id, const struct reader *in) {
    if (id < NOTE_COUNT) {
        stream->notes[id].size = 0;
        buffer_append(&stream->notes[id], in->data, in->left);
        stream->note_revisions[id]++;
    }
}

bool stream_apply(struct stream *stream, struct section section, struct error *error) {
    struct reader *in = &section.payload;
    if (section.type == SECTION_TRACKS) {
        tracks_read(&stream->tracks, in);
        stream->track_revision++;
    } else if (section.type == SECTION_TRACK_STEP) {
        tracks_step(&stream->tracks, in);
        stream->track_revision++;
    } else if (section.type == SECTION_CARDS && section.layer < DECK_COUNT) {
        deck_read_changes(&stream->decks[section.layer], in);
    } else if (section.type >= SECTION_FIRST_NOTE) {
        keep_note(stream, section.type - SECTION_FIRST_NOTE, in);
        return true;
    } else if (section.type == SECTION_POND) {
        read_pond(&stream->pond, in);
    } else if (section.layer < LAYER_COUNT) {
        apply_to_layer(stream, section.type, section.layer, in);
    } else {
        in->failed = true;
    }
    return (!in->failed && !in->left) ||
           error_set(error, ERROR_BAD_REQUEST, "the frame has a malformed section of type %d", section.type);
}

void stream_reset(struct stream *stream) {
    stream->pond = (struct pond_info){0};
    for (int id = 0; id < LAYER_COUNT; id++) {
        layer_destroy(&stream->layers[id]);
        snapshot_destroy(&stream->snapshots[id]);
        stream->snapped[id] = false;
        stream->layer_revisions[id]++;
    }
    stream->medium_revision++;
    tracks_destroy(&stream->tracks);
    stream->track_revision++;
    for (int id = 0; id < DECK_COUNT; id++) {
        deck_clear(&stream->decks[id]);
    }
    for (int id = 0; id < NOTE_COUNT; id++) {
        buffer_destroy(&stream->notes[id]);
        stream->note_revisions[id]++;
    }
}

void stream_destroy(struct stream *stream) {
    stream_reset(stream);
}
