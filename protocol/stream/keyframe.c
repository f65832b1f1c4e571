#include "protocol/stream/keyframe.h"

bool keyframe_is_possible(const struct stream *stream) {
    bool snapped = true;
    for (int id = 0; id < LAYER_COUNT; id++) {
        snapped &= stream->snapped[id] || !layer_cells(&stream->layers[id]);
    }
    return snapped;
}

static void write_layer(const struct stream *stream, int id, struct buffer *out) {
    const struct layer *layer = &stream->layers[id];
    size_t mark = frame_begin_section(out, SECTION_SHAPE, id);
    layer_shape_write(&layer->shape, out);
    frame_end_section(out, mark);
    mark = frame_begin_section(out, SECTION_STENCIL, id);
    stencil_write(&layer->stencil, out);
    frame_end_section(out, mark);
    if (layer->stencil.dispersion.levels) {
        mark = frame_begin_section(out, SECTION_DISPERSION, id);
        dispersion_write(&layer->stencil.dispersion, out);
        frame_end_section(out, mark);
    }
    if (layer->sines.count) {
        mark = frame_begin_section(out, SECTION_WAVES, id);
        sines_write(&layer->sines, out);
        frame_end_section(out, mark);
    }
    if (layer->medium) {
        mark = frame_begin_section(out, SECTION_MEDIUM, id);
        buffer_append(out, layer->medium, layer_cells(layer));
        frame_end_section(out, mark);
    }
    mark = frame_begin_section(out, SECTION_STATE, id);
    snapshot_write(&stream->snapshots[id], &layer->shape, out);
    frame_end_section(out, mark);
}

static void write_deck(const struct stream *stream, int id, struct buffer *out) {
    size_t mark = frame_begin_section(out, SECTION_CARDS, id);
    deck_write_changes(NULL, &stream->decks[id], out);
    if (!frame_end_section(out, mark).payload.left) {
        out->size = mark;
    }
}

void keyframe_write(const struct stream *stream, struct frame_header header, struct buffer *out) {
    frame_begin(out);
    size_t mark = frame_begin_section(out, SECTION_POND, 0);
    pond_info_write(&stream->pond, out);
    frame_end_section(out, mark);
    for (int id = 0; id < LAYER_COUNT; id++) {
        if (layer_cells(&stream->layers[id])) {
            write_layer(stream, id, out);
        }
    }
    for (int id = 0; id < NOTE_COUNT; id++) {
        if (stream->notes[id].size) {
            mark = frame_begin_section(out, SECTION_FIRST_NOTE + id, 0);
            buffer_append(out, stream->notes[id].data, stream->notes[id].size);
            frame_end_section(out, mark);
        }
    }
    if (stream->tracks.count) {
        mark = frame_begin_section(out, SECTION_TRACKS, 0);
        tracks_write(&stream->tracks, out);
        frame_end_section(out, mark);
    }
    for (int id = 0; id < DECK_COUNT; id++) {
        write_deck(stream, id, out);
    }
    header.flags |= FRAME_KEY;
    header.base = header.sequence;
    frame_end(out, &header);
}
