#include "protocol/pictures/mask.h"

#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"
#include "protocol/pictures/picture_file.h"
#include "protocol/pictures/thin_lines.h"

enum {
    MOST_SIDE = 4096, // as many as a grid can have cells
    MIDDLE = 128,
    NEARLY_WHITE = 250,
    SPECK = 1000000,  // one pixel in this many is dust, and no shape
    PALE_TO_DARK = 4, // areas, beyond which the dark is only a detail of a pale drawing
};

// By the weights of Rec. 709, in 256ths.
static int luma_of(const uint8_t rgb[3]) {
    return (54 * rgb[0] + 183 * rgb[1] + 19 * rgb[2]) / 256;
}

// What is transparent is white. With `by_alpha`, all the rest is black.
static struct pixels make_grey(const struct picture_file *file, bool by_alpha) {
    struct pixels grey = {.width = file->pixels.width, .height = file->pixels.height, .channels = 1};
    grey.data = mem_alloc(pixels_count(&grey), 1);
    for (size_t i = 0; i < pixels_count(&grey); i++) {
        const uint8_t *pixel = file->pixels.data + 4 * i;
        int darkness = by_alpha ? 255 : 255 - luma_of(pixel);
        grey.data[i] = (uint8_t)(255 - darkness * pixel[3] / 255);
    }
    pixels_orient(&grey, file->orientation);
    return grey;
}

static size_t count_below(const struct pixels *grey, int level) {
    size_t count = 0;
    for (size_t i = 0; i < pixels_count(grey); i++) {
        count += grey->data[i] < level;
    }
    return count;
}

// With the eight blocks round it.
static bool block_is_flat(const struct pixels *grey, int column, int row) {
    int left = max_int((column - 1) * MASK_BLOCK, 0);
    int top = max_int((row - 1) * MASK_BLOCK, 0);
    int width = min_int((column + 2) * MASK_BLOCK, grey->width) - left;
    const uint8_t *first = grey->data + (size_t)top * grey->width + left;
    bool flat = memcmp(first, first + 1, width - 1) == 0;
    for (int y = 1; flat && top + y < min_int((row + 2) * MASK_BLOCK, grey->height); y++) {
        flat = memcmp(first, first + (size_t)y * grey->width, width) == 0;
    }
    return flat;
}

// Takes the pixels over.
static struct greys keep(struct pixels grey) {
    struct buffer bytes = {0};
    buffer_append(&bytes, grey.data, pixels_count(&grey));
    for (int row = 0; row <= grey.height / MASK_BLOCK; row++) {
        for (int column = 0; column <= grey.width / MASK_BLOCK; column++) {
            buffer_put_uint(&bytes, block_is_flat(&grey, column, row), 1);
        }
    }
    struct greys greys = {blob_create(bytes.data, bytes.size), grey.width, grey.height};
    buffer_destroy(&bytes);
    free(grey.data);
    return greys;
}

static struct greys keep_shrunk(struct pixels grey) {
    pixels_shrink(&grey, MOST_SIDE);
    return keep(grey);
}

static struct blob *find_dark_pixels(const struct pixels *grey) {
    size_t size = pixels_count(grey) / 8 + 1;
    uint8_t *bits = mem_alloc(size, 1);
    for (size_t i = 0; i < pixels_count(grey); i++) {
        bits[i / 8] |= (grey->data[i] < MIDDLE) << i % 8;
    }
    struct blob *blob = blob_create(bits, size);
    free(bits);
    return blob;
}

// Of the least rectangle that has all the dark pixels.
static size_t dark_area(const struct pixels *grey) {
    int low[2] = {grey->width, grey->height};
    int high[2] = {0, 0};
    const uint8_t *pixel = grey->data;
    for (int y = 0; y < grey->height; y++) {
        for (int x = 0; x < grey->width; x++) {
            if (*pixel++ < MIDDLE) {
                low[0] = min_int(low[0], x);
                low[1] = min_int(low[1], y);
                high[0] = max_int(high[0], x + 1);
                high[1] = y + 1;
            }
        }
    }
    return high[0] ? (size_t)(high[0] - low[0]) * (high[1] - low[1]) : 0;
}

static void prepare_lines_cut(struct mask *mask, const struct picture_file *file) {
    struct pixels grey = make_grey(file, false);
    const size_t all = pixels_count(&grey);
    size_t dark = count_below(&grey, MIDDLE);
    if (dark <= all / SPECK && !pixels_are_opaque(&file->pixels)) {
        if (count_below(&grey, NEARLY_WHITE)) {
            mask->shallows = keep_shrunk(grey);
        } else {
            free(grey.data);
        }
        grey = make_grey(file, true);
        dark = count_below(&grey, MIDDLE);
    }
    mask->width = grey.width;
    mask->height = grey.height;
    mask->dark_pixels = find_dark_pixels(&grey);
    mask->dark_lines = thin_lines_find(&grey, true);
    mask->light_lines = thin_lines_find(&grey, false);
    mask->has_dark = dark > all / SPECK || (mask->dark_lines && mask->dark_lines->size);
    mask->has_light = all - dark > all / SPECK || (mask->light_lines && mask->light_lines->size);
    const size_t drawn = count_below(&grey, NEARLY_WHITE);
    mask->is_blank = drawn == 0;
    // What is drawn all over the picture is its paper.
    mask->is_mostly_pale = drawn - dark > PALE_TO_DARK * dark_area(&grey) && 10 * drawn < 9 * all;
    mask->solid = keep_shrunk(grey);
    if (!mask->shallows.bytes) {
        mask->shallows = mask->solid;
        blob_retain(mask->solid.bytes);
    }
}

// Most pictures give the same greys for both cuts, and then they are kept once.
static void prepare_plain_cut(struct mask *mask, struct picture_file *file) {
    file->orientation = 1;
    struct pixels grey = make_grey(file, false);
    free(file->pixels.data);
    if (grey.width == mask->shallows.width && grey.height == mask->shallows.height &&
        memcmp(grey.data, mask_row(&mask->shallows, 0), pixels_count(&grey)) == 0) {
        mask->plain = mask->shallows;
        blob_retain(mask->plain.bytes);
        free(grey.data);
    } else {
        mask->plain = keep(grey);
    }
}

bool mask_prepare(struct mask *mask, const struct blob *picture, struct error *error) {
    struct picture_file file;
    if (!picture_file_read(picture->data, picture->size, PIXELS_MAX_SIDE, &file, error)) {
        return false;
    }
    prepare_lines_cut(mask, &file);
    if (file.had_profile) {
        free(file.pixels.data);
        if (!picture_file_read_as_stored(picture->data, picture->size, &file, error)) {
            return false;
        }
    }
    prepare_plain_cut(mask, &file);
    return true;
}

size_t mask_memory(const struct mask *mask) {
    size_t bytes = blob_memory(mask->shallows.bytes) + blob_memory(mask->dark_pixels) +
                   blob_memory(mask->dark_lines) + blob_memory(mask->light_lines);
    if (mask->solid.bytes != mask->shallows.bytes) {
        bytes += blob_memory(mask->solid.bytes);
    }
    if (mask->plain.bytes != mask->shallows.bytes) {
        bytes += blob_memory(mask->plain.bytes);
    }
    return bytes;
}

void mask_destroy(struct mask *mask) {
    blob_release(mask->solid.bytes);
    blob_release(mask->shallows.bytes);
    blob_release(mask->plain.bytes);
    blob_release(mask->dark_pixels);
    blob_release(mask->dark_lines);
    blob_release(mask->light_lines);
}
