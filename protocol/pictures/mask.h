// A picture as an obstacle sees it.
#pragma once

#include <stdint.h>

#include "common/error.h"
#include "protocol/fields/blob.h"

enum {
    MASK_BLOCK = 16 // pixels
};

// Black is the obstacle.
struct greys {
    struct blob *bytes; // one for each pixel, and then one for each block: see mask_is_flat
    int width, height;
};

struct mask {
    int width, height; // of the whole picture, upright
    struct greys solid, shallows;
    struct greys plain;                    // just as the file stores them
    struct blob *dark_pixels;              // see mask_is_dark
    struct blob *dark_lines, *light_lines; // see thin_lines.h; NULL if there are too many
    bool has_dark, has_light;              // on either side of mid-grey
    bool is_blank;                         // all white
    bool is_mostly_pale;                   // far more of what is drawn is pale than dark
};

static inline const uint8_t *mask_row(const struct greys *greys, int y) {
    return (const uint8_t *)greys->bytes->data + (size_t)y * greys->width;
}

// Whether all the greys within MASK_BLOCK of this one are the same.
static inline bool mask_is_flat(const struct greys *greys, int x, int y) {
    const uint8_t *answers = mask_row(greys, greys->height);
    return answers[y / MASK_BLOCK * (greys->width / MASK_BLOCK + 1) + x / MASK_BLOCK];
}

// Whether one pixel of the whole picture is dark. `u` and `v` run from 0 to 1, and beyond that all is white.
static inline bool mask_is_dark(const struct mask *mask, double u, double v) {
    if (u < 0 || u >= 1 || v < 0 || v >= 1) {
        return false;
    }
    size_t pixel = (size_t)(v * mask->height) * mask->width + (size_t)(u * mask->width);
    return ((const uint8_t *)mask->dark_pixels->data)[pixel / 8] >> pixel % 8 & 1;
}

// `mask` must be zeroed, and is to be destroyed whether or not this succeeds.
bool mask_prepare(struct mask *mask, const struct blob *picture, struct error *error);
size_t mask_memory(const struct mask *mask);
void mask_destroy(struct mask *mask);
