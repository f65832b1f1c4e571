// Turns frames back into heights. It has no I/O and no GL, and trusts no byte.
#pragma once

#include "protocol/stream/stream.h"

// Zero-initialise.
struct decoder {
    struct stream stream;
    struct frame_header header; // of the last frame applied
    bool live;                  // the stream holds that frame, whole
};

enum decode_result {
    DECODE_OK,
    DECODE_WAITING, // passed over, for want of a keyframe
    DECODE_DAMAGED, // ask the server for a keyframe; `error` says why
};

// The frame's body must not be deflated (see compression.h).
enum decode_result decoder_apply(struct decoder *decoder, const uint8_t *data, size_t size,
                                 struct error *error);
void decoder_destroy(struct decoder *decoder);
