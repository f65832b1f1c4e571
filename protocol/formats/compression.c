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
static size_t squeeze(struct compression *compression, uint8_t *body, size_t size, uint8_t *out) {
    if (!compression->compressor) {
        compression->compressor = mem_alloc(1, sizeof *compression->compressor);
        deflateInit2(compression->compressor, 1, Z_DEFLATED, -MAX_WBITS, 8, Z_RLE);
    }
    z_stream *stream = compression->compressor;
    deflateReset(stream);
    stream->next_in = body;
    stream->avail_in = (uInt)size;
    stream->next_out = out;
    stream->avail_out = (uInt)size - 1;
    return deflate(stream, Z_FINISH) == Z_STREAM_END ? stream->total_out : 0;
}

void compression_deflate(struct compression *compression, const struct buffer *frame, struct buffer *out) {
    size_t body_size = frame->size - FRAME_HEADER_SIZE;
    out->size = 0;
    if (body_size >= SMALLEST_PACKED) {
        buffer_append(out, frame->data, FRAME_HEADER_SIZE);
        size_t packed =
            squeeze(compression, frame->data + FRAME_HEADER_SIZE, body_size, buffer_extend(out, body_size));
        frame_mark_deflated(out->data, true);
        out->size = packed ? FRAME_HEADER_SIZE + packed : 0;
    }
    if (!out->size) {
        buffer_append(out, frame->data, frame->size);
    }
}

bool compression_inflate(struct compression *compression, const uint8_t *data, size_t size,
                         struct buffer *out, struct error *error) {
    struct frame_header header;
    if (!frame_read_header(data, size, &header, error)) {
        return false;
    }
    out->size = 0;
    if (!(header.flags & FRAME_DEFLATED)) {
        buffer_append(out, data, size);
        return true;
    }
    if (!compression->decompressor) {
        compression->decompressor = libdeflate_alloc_decompressor();
    }
    buffer_append(out, data, FRAME_HEADER_SIZE);
    frame_mark_deflated(out->data, false);
    if (!compression->decompressor || header.body_size / MAX_DEFLATE_RATIO > size ||
        libdeflate_deflate_decompress(compression->decompressor, data + FRAME_HEADER_SIZE,
                                      size - FRAME_HEADER_SIZE, buffer_extend(out, header.body_size),
                                      header.body_size, NULL) != LIBDEFLATE_SUCCESS) {
        return error_set(error, ERROR_BAD_REQUEST, "the frame does not inflate");
    }
    return true;
}

void compression_destroy(struct compression *compression) {
    deflateEnd(compression->compressor);
    free(compression->compressor);
    libdeflate_free_decompressor(compression->decompressor);
    *compression = (struct compression){0};
}
