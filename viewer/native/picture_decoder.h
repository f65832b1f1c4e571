// Decodes one picture's file on a thread of its own, since a large one takes as long as many frames.
#pragma once

#include <stdatomic.h>
#include <uv.h>

#include "protocol/pictures/picture_file.h"

// Zero-initialise. It must not move while it is busy.
struct picture_decoder {
    bool is_busy; // from its start until its result is taken
    bool has_thread;
    uv_thread_t thread;
    atomic_bool is_done;
    struct buffer bytes;
    struct picture_file file;
    struct error error;
};

// Not while it is busy. It takes the bytes over.
void picture_decoder_start(struct picture_decoder *decoder, struct buffer *bytes);
// Waits for the result. The pixels are upright, and the caller's to free.
bool picture_decoder_finish(struct picture_decoder *decoder, struct pixels *pixels, struct error *error);
