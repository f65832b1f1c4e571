// Deflate for frame bodies. It stands apart from the codec, since the browser's build has no libdeflate.
#pragma once

#include "protocol/stream/frame.h"

// Zero-initialise. One thread at a time.
struct compression {
    struct z_stream_s *compressor;
    struct libdeflate_decompressor *decompressor;
};

// Both replace the contents of `out`. A frame that deflating would not shrink stays as it is.
void compression_deflate(struct compression *compression, const struct buffer *frame, struct buffer *out);
bool compression_inflate(struct compression *compression, const uint8_t *data, size_t size,
                         struct buffer *out, struct error *error);
void compression_destroy(struct compression *compression);
