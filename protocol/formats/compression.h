// Deflate for frame bodies. It stands apart from the codec, since the browser's build has no libdeflate.
#pragma once

#include "protocol/stream/frame.h"

// Zero-initialise. One thread at a time.
struct packer {
    struct z_stream_s *compressor;
    struct libdeflate_decompressor *decompressor;
};

// Both replace the contents of `out`. A frame that deflating would not shrink stays as it is.
void packer_pack(struct packer *packer, const struct buffer *frame, struct buffer *out);
bool packer_unpack(struct packer *packer, const uint8_t *data, size_t size, struct buffer *out,
                   struct error *error);
void packer_destroy(struct packer *packer);
