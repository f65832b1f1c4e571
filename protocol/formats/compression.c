#include "protocol/formats/compression.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <zlib.h>

#include "common/mem.h"

enum {
    SMALLEST_PACKED = 256,    // below this, deflate saves next to nothing
    MAX_DEFLATE_RATIO = 1032, // a property of the deflate format
};

// Bodies are noise and runs. Seeking other matches finds chance ones, which cost more than they save; only
// zlib can be told not to. Returns 0 unless the result is smaller.
static size_t squeeze(struct packer *packer, uint8_t *body, size_t size, uint8_t *out) {
    if (!packer->compressor) {
        packer->compressor = mem_alloc(1, sizeof *packer->compressor);
        deflateInit2(packer->compressor, 1, Z_DEFLATED, -MAX_WBITS, 8, Z_RLE);
    }
    z_stream *stream = packer->compressor;
    deflateReset(stream);
    stream->next_in = body;
    stream->avail_in = (uInt)size;
    stream->next_out = out;
    stream->avail_out = (uInt)size - 1;
    return deflate(stream, Z_FINISH) == Z_STREAM_END ? stream->total_out : 0;
}

void packer_pack(struct packer *packer, const struct buffer *frame, struct buffer *out) {
    size_t body_size = frame->size - FRAME_HEADER_SIZE;
    out->size = 0;
    if (body_size >= SMALLEST_PACKED) {
        buffer_append(out, frame->data, FRAME_HEADER_SIZE);
        size_t packed =
            squeeze(packer, frame->data + FRAME_HEADER_SIZE, body_size, buffer_extend(out, body_size));
        frame_mark_deflated(out->data, true);
        out->size = packed ? FRAME_HEADER_SIZE + packed : 0;
    }
    if (!out->size) {
        buffer_append(out, frame->data, frame->size);
    }
}

bool packer_unpack(struct packer *packer, const uint8_t *data, size_t size, struct buffer *out,
                   struct error *error) {
    struct frame_header header;
    if (!frame_read_header(data, size, &header, error)) {
        return false;
    }
    out->size = 0;
    if (!(header.flags & FRAME_DEFLATED)) {
        buffer_append(out, data, size);
        return true;
    }
    if (!packer->decompressor) {
        packer->decompressor = libdeflate_alloc_decompressor();
    }
    buffer_append(out, data, FRAME_HEADER_SIZE);
    frame_mark_deflated(out->data, false);
    if (!packer->decompressor || header.body_size / MAX_DEFLATE_RATIO > size ||
        libdeflate_deflate_decompress(packer->decompressor, data + FRAME_HEADER_SIZE,
                                      size - FRAME_HEADER_SIZE, buffer_extend(out, header.body_size),
                                      header.body_size, NULL) != LIBDEFLATE_SUCCESS) {
        return error_set(error, ERROR_BAD_REQUEST, "the frame does not inflate");
    }
    return true;
}

void packer_destroy(struct packer *packer) {
    deflateEnd(packer->compressor);
    free(packer->compressor);
    libdeflate_free_decompressor(packer->decompressor);
    *packer = (struct packer){0};
}
