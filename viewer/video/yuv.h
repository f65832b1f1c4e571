// Turns a picture into the planes of YUV 4:2:0, on the GPU: BT.601 in limited range, which is what ffmpeg
// takes Y4M to be, with each chroma sample in the middle of its four pixels.
#pragma once

#include "common/buffer.h"
#include "viewer/render/lazy_program.h"

// Zero-initialise.
struct yuv {
    struct lazy_program program;
    struct gl_target planes; // see shaders/output/yuv.frag
    struct buffer texels;    // of that
};

// Replaces `out` with Y, U and V, each from its top row down. `picture` must be smooth.
bool yuv_convert(struct yuv *yuv, const struct gl_target *picture, struct buffer *out, struct error *error);
void yuv_destroy(struct yuv *yuv);
