// A picture as an obstacle sees it.
#pragma once

#include "common/error.h"
#include "protocol/fields/blob.h"

enum {
    MASK_BLOCK = 16 // pixels
};

// Whether all the greys within MASK_BLOCK of this one are the same. The answers follow the greys in their
// blob.
static inline bool mask_is_flat(const struct blob *greys, int x, int y) {
    const uint8_t *answers = (const uint8_t *)greys->data + (size_t)greys->width * greys->height;
    return answers[y / MASK_BLOCK * (greys->width / MASK_BLOCK + 1) + x / MASK_BLOCK];
}

// Whether one pixel of the whole picture is. `u` and `v` run from 0 to 1, and beyond that all is white.
static inline bool mask_is_dark(const struct blob *picture, double u, double v) {
    if (u < 0 || u >= 1 || v < 0 || v >= 1) {
        return false;
    }
    size_t pixel = (size_t)(v * picture->height) * picture->width + (size_t)(u * picture->width);
    return ((const uint8_t *)picture->mask.dark_pixels->data)[pixel / 8] >> pixel % 8 & 1;
}

// Fills in the blob's `mask` from its file.
bool mask_prepare(struct blob *picture, struct error *error);
