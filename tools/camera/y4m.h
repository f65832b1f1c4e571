// Reads the brightness of a YUV4MPEG2 stream, as `ffmpeg -f yuv4mpegpipe` writes it.
#pragma once

#include "common/buffer.h"
#include "common/error.h"

enum {
    Y4M_LEAST_SIDE = 16,
    Y4M_MAX_SIDE = 4096,
    Y4M_MAX_LINE = 1024,
};

struct y4m_frame {
    const uint8_t *samples; // row by row; of two bytes each, the low one first, if `bits` is over 8
    int width, height, bits;
    double rate; // frames a second
};

// Zero-initialise.
struct y4m {
    struct buffer input; // the caller appends to this
    size_t used;         // of that, by the last frame
    struct y4m_frame frame;
    size_t frame_bytes; // with its colour; 0 until the header has come
};

enum y4m_result {
    Y4M_FRAME, // `frame` is valid until the next call, or until `input` changes
    Y4M_NEEDS_MORE,
    Y4M_FAILED,
};

enum y4m_result y4m_next(struct y4m *y4m, struct error *error);
