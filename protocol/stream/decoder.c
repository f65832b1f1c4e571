#include "protocol/stream/decoder.h"

static bool apply_body(struct stream *stream, struct reader body, struct error *error) {
    for (int count = 0; body.left; count++) {
        struct section section;
        if (count == FRAME_MAX_SECTIONS || !frame_next_section(&body, &section)) {
            return error_set(error, ERROR_BAD_REQUEST, "the frame's sections are too many, or overrun it");
        }
        if (!stream_apply(stream, section, error)) {
            return false;
        }
    }
    return stream->pond.width > 0 || error_set(error, ERROR_BAD_REQUEST, "the keyframe describes no pond");
}

enum decode_result decoder_apply(struct decoder *decoder, const uint8_t *data, size_t size,
                                 struct error *error) {
    bool was_live = decoder->live;
    decoder->live = false;
    struct frame_header header;
    struct reader body;
    if (!frame_open(data, size, &header, &body, error)) {
        return DECODE_DAMAGED;
    }
    if (header.flags & FRAME_KEY) {
        stream_reset(&decoder->stream);
    } else if (!was_live) {
        return DECODE_WAITING;
    } else if (header.base != decoder->header.sequence || header.feed != decoder->header.feed) {
        error_format(error, ERROR_CONFLICT, "a frame is missing after number %u", decoder->header.sequence);
        return DECODE_DAMAGED;
    }
    if (!apply_body(&decoder->stream, body, error)) {
        return DECODE_DAMAGED;
    }
    decoder->header = header;
    decoder->live = true;
    return DECODE_OK;
}

void decoder_destroy(struct decoder *decoder) {
    stream_destroy(&decoder->stream);
}
