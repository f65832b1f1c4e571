#include "viewer/view/playout.h"

#include "common/maths.h"
#include "protocol/predictor/dent.h"

#define CLOCK_DRIFT 0.002 // how fast an old estimate of the offset loses its worth, in seconds a second
#define JITTER_FADE 0.005 // likewise for the jitter
#define JITTER_MARGIN 1.3 // the next slow frame may be slower than the last
#define MAX_JITTER 0.06   // frames later than this are simply shown late
#define SLEW 0.05         // the water may run this much fast or slow while the lag adjusts
#define MAX_SLEW_GAP 0.25 // a larger error is jumped

static double tick_length(const struct playout *playout) {
    float rate = playout->decoder.stream.pond.tick_rate;
    return rate > 0 ? 1.0 / rate : 0.02; // before the first keyframe, any likely value will do
}

static double seconds(const struct frame_header *header) {
    return (double)header->time * 1e-6;
}

static void drop_first(struct playout *playout) {
    playout->bytes -= playout->ring[playout->first].bytes.size;
    buffer_destroy(&playout->ring[playout->first].bytes);
    playout->first = (playout->first + 1) % PLAYOUT_MAX_FRAMES;
    playout->count--;
}

static void drop_all(struct playout *playout) {
    while (playout->count) {
        drop_first(playout);
    }
    playout->decoder.live = false;
}

static void learn_clock(struct playout *playout, const struct frame_header *header, double now) {
    double offset = now - seconds(header);
    double elapsed = now - playout->last_arrival;
    if (!playout->has_clock || (header->flags & FRAME_KEY)) {
        playout->offset = offset;
        playout->jitter = 0;
    } else {
        playout->offset = fmin(offset, playout->offset + CLOCK_DRIFT * elapsed);
        playout->jitter =
            clamp(fmax(offset - playout->offset, playout->jitter - JITTER_FADE * elapsed), 0, MAX_JITTER);
    }
    playout->has_clock = true;
    playout->last_arrival = now;
}

bool playout_push(struct playout *playout, const uint8_t *data, size_t size, double now) {
    struct frame_header header;
    if (!frame_read_header(data, size, &header, &playout->trouble)) {
        playout->wants_keyframe = true;
        return false;
    }
    if (header.flags & FRAME_KEY) {
        drop_all(playout);
    }
    if (playout->count == PLAYOUT_MAX_FRAMES ||
        playout->bytes - playout->ring[playout->first].bytes.size > PLAYOUT_MAX_BYTES) {
        error_format(&playout->trouble, ERROR_BUSY, "this viewer has fallen behind");
        playout->wants_keyframe = true;
        drop_all(playout);
        return false;
    }
    learn_clock(playout, &header, now);
    struct waiting_frame *frame = &playout->ring[(playout->first + playout->count++) % PLAYOUT_MAX_FRAMES];
    frame->header = header;
    buffer_append(&frame->bytes, data, size);
    playout->bytes += size;
    return header.flags & FRAME_KEY;
}

static void keep_earlier(struct playout *playout, bool keep) {
    for (int id = 0; id < LAYER_COUNT; id++) {
        const struct layer *layer = &playout->decoder.stream.layers[id];
        playout->earlier[id].size = 0;
        if (keep) {
            layer_heights(layer,
                          (float *)buffer_extend(&playout->earlier[id], layer_cells(layer) * sizeof(float)));
        }
    }
}

// Of a frame that has just been decoded.
static void keep_cues(struct playout *playout, const struct buffer *frame) {
    const struct layer_shape *shape = &playout->decoder.stream.layers[LAYER_RIPPLE].shape;
    struct reader body = {.data = frame->data + FRAME_HEADER_SIZE, .left = frame->size - FRAME_HEADER_SIZE};
    double tick = (double)playout->decoder.header.tick;
    int first = playout->cue_count;
    for (struct section section; body.left && frame_next_section(&body, &section);) {
        bool advances = section.layer == LAYER_RIPPLE &&
                        (section.type == SECTION_ADVANCE || section.type == SECTION_BORDER);
        for (int i = first; advances && i < playout->cue_count; i++) { // so they were made a tick before
            playout->cues[i].tick = tick - 1;
        }
        while (section.type == SECTION_DENTS && section.payload.left && playout->cue_count < MAX_CUES) {
            struct dent dent = dent_read(&section.payload);
            playout->cues[playout->cue_count++] = (struct cue){.tick = tick,
                                                               .x = shape->left + shape->cell * dent.x,
                                                               .y = shape->top + shape->cell * dent.y,
                                                               .radius = shape->cell * dent.radius,
                                                               .depth = dent.depth,
                                                               .length = shape->cell * dent.length};
        }
    }
}

static void decode_first(struct playout *playout) {
    const struct buffer *bytes = &playout->ring[playout->first].bytes;
    enum decode_result result = decoder_apply(&playout->decoder, bytes->data, bytes->size, &playout->trouble);
    playout->wants_keyframe |= result == DECODE_DAMAGED;
    if (result == DECODE_OK && playout->keeps_cues) {
        keep_cues(playout, bytes);
    }
    drop_first(playout);
}

// Returns false if the first frame's time has not come.
static bool apply_first(struct playout *playout, double shown) {
    const struct waiting_frame *frame = &playout->ring[playout->first];
    const struct decoder *decoder = &playout->decoder;
    double time = seconds(&frame->header);
    bool new_tick = !decoder->live || frame->header.tick != decoder->header.tick;
    // A time that is over a second off is wrong, and must not block the frames behind it.
    if (decoder->live && new_tick && shown < time - tick_length(playout) && time - shown < 1) {
        return false;
    }
    if (new_tick) {
        keep_earlier(playout, decoder->live && time > shown && !(frame->header.flags & FRAME_PAUSED));
    }
    if (new_tick || (decoder->header.flags & FRAME_PAUSED)) {
        playout->tick_time = time;
    }
    decode_first(playout);
    return true;
}

static void follow_steps(struct playout *playout, double now) {
    const struct decoder *decoder = &playout->decoder;
    while (playout->count) {
        if (!decoder->live || playout->ring[playout->first].header.tick != decoder->header.tick) {
            keep_earlier(playout, decoder->live);
        }
        decode_first(playout);
    }
    playout->tick = playout->stepped_tick;
    bool has_earlier = playout->earlier[LAYER_RIPPLE].size > 0;
    playout->blend = has_earlier ? (float)clamp(1 + playout->tick - (double)decoder->header.tick, 0, 1) : 1;
    playout->lag = now - playout->tick * tick_length(playout);
}

void playout_advance(struct playout *playout, double now) {
    if (!playout->has_clock) {
        return;
    }
    if (playout->is_stepped) {
        follow_steps(playout, now);
        return;
    }
    double smooth = playout->offset + JITTER_MARGIN * playout->jitter + tick_length(playout);
    double gap = (playout->is_paced ? playout->fixed_lag : smooth) - playout->lag;
    double most = SLEW * (now - playout->last_advance);
    playout->lag += fabs(gap) > MAX_SLEW_GAP ? gap : clamp(gap, -most, most);
    playout->last_advance = now;
    double shown = now - playout->lag;
    while (playout->count && apply_first(playout, shown)) {
    }
    const struct frame_header *header = &playout->decoder.header;
    double ticks_on = (shown - playout->tick_time) / tick_length(playout);
    bool has_earlier = playout->earlier[LAYER_RIPPLE].size > 0;
    playout->blend = has_earlier ? (float)clamp(1 + ticks_on, 0, 1) : 1;
    // Over still water no frames come, but time goes on.
    double furthest = header->flags & FRAME_STILL ? INFINITY : 0;
    playout->tick = (double)header->tick + (header->flags & FRAME_PAUSED ? 0 : clamp(ticks_on, -1, furthest));
}

double playout_time(const struct playout *playout, double now) {
    return fmin(now - playout->lag,
                playout->decoder.header.flags & FRAME_STILL ? INFINITY : playout->tick_time);
}

bool playout_is_busy(const struct playout *playout) {
    return playout->count > 0 || (playout->has_clock && playout->blend < 1);
}

void playout_disconnect(struct playout *playout) {
    drop_all(playout);
    playout->has_clock = false;
}

void playout_destroy(struct playout *playout) {
    drop_all(playout);
    decoder_destroy(&playout->decoder);
    for (int id = 0; id < LAYER_COUNT; id++) {
        buffer_destroy(&playout->earlier[id]);
    }
}
