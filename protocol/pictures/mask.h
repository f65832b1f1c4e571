// A picture as an obstacle sees it.
#pragma once

#include "protocol/fields/blob.h"
#include "protocol/pictures/picture_file.h"

enum {
    MASK_BLOCK = 16 // pixels
};

// Whether all the greys within MASK_BLOCK of this one are the same. The answers follow the greys in their
// blob.
static inline bool mask_is_flat(const struct blob *greys, int x, int y) {
    const uint8_t *answers = (const uint8_t *)greys->data + (size_t)greys->width * greys->height;
    return answers[y / MASK_BLOCK * (greys->width / MASK_BLOCK + 1) + x / MASK_BLOCK];
}

// Fills in the blob's `mask`.
void mask_prepare(struct blob *picture, const struct picture_file *file);
