#include "protocol/pictures/pixels.h"

#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"

bool pixels_check_size(int64_t width, int64_t height, struct error *error) {
    return (width <= PIXELS_MAX_SIDE && height <= PIXELS_MAX_SIDE && width * height <= PIXELS_MAX_COUNT) ||
           error_set(
               error, ERROR_TOO_LARGE,
               "the picture has %lld x %lld pixels, and the limit is %d a side and %d in all: scale it down",
               (long long)width, (long long)height, PIXELS_MAX_SIDE, PIXELS_MAX_COUNT);
}

bool pixels_init(struct pixels *pixels, int64_t width, int64_t height, struct error *error) {
    if (!pixels_check_size(width, height, error)) {
        return false;
    }
    *pixels = (struct pixels){.width = (int)width, .height = (int)height, .channels = 4};
    pixels->data = calloc(pixels_count(pixels), 4);
    return pixels->data ||
           error_set(error, ERROR_TOO_LARGE,
                     "there is too little memory for a picture of %d x %d pixels: scale it down",
                     pixels->width, pixels->height);
}

bool pixels_are_opaque(const struct pixels *pixels) {
    for (size_t i = 0; i < pixels_count(pixels); i++) {
        if (pixels->data[4 * i + 3] != 255) {
            return false;
        }
    }
    return true;
}

int pixels_shrink_factor(int width, int height, int side) {
    return (max_int(width, height) + side - 1) / side;
}

// Colours count by their alpha, or those of transparent pixels would fringe a logo.
static void average(const struct pixels *pixels, const uint8_t *first, int columns, int rows, uint8_t *out) {
    const int channels = pixels->channels;
    uint32_t sums[3] = {0};
    uint32_t weight = 0;
    for (int y = 0; y < rows; y++) {
        const uint8_t *pixel = first + (size_t)y * pixels->width * channels;
        for (int x = 0; x < columns; x++, pixel += channels) {
            uint32_t alpha = channels == 4 ? pixel[3] : 1;
            for (int c = 0; c < min_int(channels, 3); c++) {
                sums[c] += alpha * pixel[c];
            }
            weight += alpha;
        }
    }
    for (int c = 0; c < min_int(channels, 3); c++) {
        out[c] = (uint8_t)(weight ? (sums[c] + weight / 2) / weight : 0);
    }
    if (channels == 4) {
        out[3] = (uint8_t)(weight / (uint32_t)max_int(columns * rows, 1));
    }
}

void pixels_shrink(struct pixels *pixels, int side) {
    const int factor = pixels_shrink_factor(pixels->width, pixels->height, side);
    if (factor == 1) {
        return;
    }
    uint8_t *out = pixels->data;
    for (int y = 0; y < pixels->height; y += factor) {
        for (int x = 0; x < pixels->width; x += factor, out += pixels->channels) {
            average(pixels, pixels->data + ((size_t)y * pixels->width + x) * pixels->channels,
                    min_int(factor, pixels->width - x), min_int(factor, pixels->height - y), out);
        }
    }
    pixels->width = (pixels->width + factor - 1) / factor;
    pixels->height = (pixels->height + factor - 1) / factor;
    pixels->data = mem_resize(pixels->data, pixels_count(pixels) * pixels->channels);
}

void pixels_orient(struct pixels *pixels, int orientation) {
    // What is done to the stored picture, in this order.
    static const struct {
        bool flips_x, flips_y, transposes;
    } steps[] = {
        [2] = {.flips_x = true},
        [3] = {.flips_x = true, .flips_y = true},
        [4] = {.flips_y = true},
        [5] = {.transposes = true},
        [6] = {.flips_y = true, .transposes = true},
        [7] = {.flips_x = true, .flips_y = true, .transposes = true},
        [8] = {.flips_x = true, .transposes = true},
    };
    if (orientation < 2 || orientation >= COUNT_OF(steps)) {
        return;
    }
    const struct pixels old = *pixels;
    if (steps[orientation].transposes) {
        pixels->width = old.height;
        pixels->height = old.width;
    }
    pixels->data = mem_alloc(pixels_count(&old), old.channels);
    const uint8_t *in = old.data;
    for (int y = 0; y < old.height; y++) {
        size_t down = steps[orientation].flips_y ? old.height - 1 - y : y;
        for (int x = 0; x < old.width; x++, in += old.channels) {
            size_t across = steps[orientation].flips_x ? old.width - 1 - x : x;
            size_t at =
                steps[orientation].transposes ? across * pixels->width + down : down * pixels->width + across;
            memcpy(pixels->data + at * old.channels, in, old.channels);
        }
    }
    free(old.data);
}
