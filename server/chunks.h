// HTTP's chunked transfer coding, which libwebsockets 4.1 leaves in request bodies. Node.js, among
// others, posts this way by default.
#pragma once

#include <stddef.h>

#include "common/reader.h"

// Zero-initialise.
struct chunks {
    enum {
        CHUNKS_SIZE,
        CHUNKS_EXTENSION,
        CHUNKS_DATA,
        CHUNKS_DATA_END,
        CHUNKS_TRAILER,
        CHUNKS_DONE,
        CHUNKS_BROKEN
    } state;
    size_t left;     // of the chunk's data
    int line_length; // so far
};

// Consumes some of `in`, and returns the body's bytes among them, perhaps none.
// Call until `in` is empty or the state is CHUNKS_DONE or CHUNKS_BROKEN.
struct reader chunks_next(struct chunks *chunks, struct reader *in);
