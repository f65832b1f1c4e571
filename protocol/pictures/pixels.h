// A picture in memory, with a byte for each channel.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "common/error.h"

// Of a file that is read.
enum {
    PIXELS_MAX_SIDE = 16384,
    PIXELS_MAX_COUNT = 70000000,
};

enum {
    PIXELS_FROM_BOTTOM = 4 // the orientation of rows that run upward
};

struct pixels {
    int width, height;
    int channels;  // 1 for grey, or 4 for red, green, blue and alpha
    uint8_t *data; // from the top; the owner frees it
};

static inline size_t pixels_count(const struct pixels *pixels) {
    return (size_t)pixels->width * pixels->height;
}

bool pixels_check_size(int64_t width, int64_t height, struct error *error);
// With four channels. It fails beyond the limits, or if the machine has too little memory.
bool pixels_init(struct pixels *pixels, int64_t width, int64_t height, struct error *error);
bool pixels_are_opaque(const struct pixels *pixels);
// The least whole number that divides both sides down to `side`.
int pixels_shrink_factor(int width, int height, int side);
// For greys: averages squares of pixels, in place, until neither side is over `side`.
void pixels_shrink(struct pixels *pixels, int side);
// For four channels: scales down, in place, until the longer side is `side`.
void pixels_fit(struct pixels *pixels, int side);
// Turns and flips as EXIF's orientation, from 1 to 8, says. Any other number changes nothing.
void pixels_orient(struct pixels *pixels, int orientation);
