#include "protocol/pictures/pixels.h"

#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"

enum {
    ALPHA = 3 // its channel
};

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
        if (pixels->data[4 * i + ALPHA] != 255) {
            return false;
        }
    }
    return true;
}

int pixels_shrink_factor(int width, int height, int side) {
    return (max_int(width, height) + side - 1) / side;
}

static uint8_t average(const struct pixels *greys, int left, int top, int side) {
    uint32_t sum = 0;
    uint32_t count = 0;
    for (int y = top; y < min_int(top + side, greys->height); y++) {
        for (int x = left; x < min_int(left + side, greys->width); x++, count++) {
            sum += greys->data[(size_t)y * greys->width + x];
        }
    }
    return (uint8_t)(count ? (sum + count / 2) / count : 0);
}

void pixels_shrink(struct pixels *pixels, int side) {
    const int factor = pixels_shrink_factor(pixels->width, pixels->height, side);
    if (factor == 1) {
        return;
    }
    uint8_t *out = pixels->data;
    for (int y = 0; y < pixels->height; y += factor) {
        for (int x = 0; x < pixels->width; x += factor) {
            *out++ = average(pixels, x, y, factor);
        }
    }
    pixels->width = (pixels->width + factor - 1) / factor;
    pixels->height = (pixels->height + factor - 1) / factor;
    pixels->data = mem_resize(pixels->data, pixels_count(pixels));
}

// The old pixels, of a row or a column, that a new one lies over.
struct span {
    double from, to;
    int first, end;
};

static struct span span_of(int index, int old_count, int new_count) {
    struct span span = {.from = (double)index * old_count / new_count,
                        .to = (double)(index + 1) * old_count / new_count};
    span.first = (int)span.from;
    span.end = min_int((int)ceil(span.to), old_count);
    return span;
}

static float share_of(struct span span, int old) {
    return (float)((fmin(span.to, old + 1) - fmax(span.from, old)) / (span.to - span.from));
}

// Colours count by their alpha, or those of transparent pixels would fringe a logo.
static void add_row(const uint8_t *pixel, int width, float share, float *sum) {
    for (int x = 0; x < width; x++, pixel += 4, sum += 4) {
        float weight = share * (float)pixel[ALPHA];
        for (int channel = 0; channel < ALPHA; channel++) {
            sum[channel] += weight * (float)pixel[channel];
        }
        sum[ALPHA] += weight;
    }
}

static void average_columns(const float *sums, struct span columns, uint8_t *pixel) {
    float sum[4] = {0};
    for (int x = columns.first; x < columns.end; x++) {
        float share = share_of(columns, x);
        for (int channel = 0; channel < 4; channel++) {
            sum[channel] += share * sums[4 * x + channel];
        }
    }
    for (int channel = 0; channel < ALPHA; channel++) {
        pixel[channel] = (uint8_t)(sum[ALPHA] > 0 ? sum[channel] / sum[ALPHA] + 0.5F : 0);
    }
    pixel[ALPHA] = (uint8_t)(sum[ALPHA] + 0.5F);
}

void pixels_fit(struct pixels *pixels, int side) {
    const struct pixels old = *pixels;
    const int longer = max_int(old.width, old.height);
    if (longer <= side) {
        return;
    }
    pixels->width = max_int((int)lround((double)old.width * side / longer), 1);
    pixels->height = max_int((int)lround((double)old.height * side / longer), 1);
    float *sums = mem_alloc(old.width, 4 * sizeof *sums);
    uint8_t *out = pixels->data;
    for (int y = 0; y < pixels->height; y++) {
        const struct span rows = span_of(y, old.height, pixels->height);
        memset(sums, 0, (size_t)old.width * 4 * sizeof *sums);
        for (int row = rows.first; row < rows.end; row++) {
            add_row(old.data + (size_t)4 * row * old.width, old.width, share_of(rows, row), sums);
        }
        for (int x = 0; x < pixels->width; x++, out += 4) {
            average_columns(sums, span_of(x, old.width, pixels->width), out);
        }
    }
    free(sums);
    pixels->data = mem_resize(pixels->data, 4 * pixels_count(pixels));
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
