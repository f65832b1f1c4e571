#include "protocol/pictures/mask.h"

#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"
#include "protocol/pictures/thin_lines.h"

enum {
    MOST_SIDE = 4096, // as many as a grid can have cells
    MIDDLE = 128,
    NEARLY_WHITE = 250,
    SPECK = 1000000, // one pixel in this many is dust, and no shape
};

// What is transparent is white. With `by_alpha`, all the rest is black.
static struct pixels make_grey(const struct picture_file *file, bool by_alpha) {
    struct pixels grey = {.width = file->pixels.width, .height = file->pixels.height, .channels = 1};
    grey.data = mem_alloc(pixels_count(&grey), 1);
    for (size_t i = 0; i < pixels_count(&grey); i++) {
        const uint8_t *pixel = file->pixels.data + 4 * i;
        int darkness = by_alpha ? 255 : 255 - (54 * pixel[0] + 183 * pixel[1] + 19 * pixel[2]) / 256;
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
static struct blob *keep(struct pixels grey) {
    pixels_shrink(&grey, MOST_SIDE);
    struct buffer bytes = {0};
    buffer_append(&bytes, grey.data, pixels_count(&grey));
    for (int row = 0; row <= grey.height / MASK_BLOCK; row++) {
        for (int column = 0; column <= grey.width / MASK_BLOCK; column++) {
            buffer_put_uint(&bytes, block_is_flat(&grey, column, row), 1);
        }
    }
    struct blob *blob = blob_create(bytes.data, bytes.size);
    buffer_destroy(&bytes);
    blob->width = grey.width;
    blob->height = grey.height;
    free(grey.data);
    return blob;
}

void mask_prepare(struct blob *picture, const struct picture_file *file) {
    struct mask *mask = &picture->mask;
    struct pixels grey = make_grey(file, false);
    const size_t all = pixels_count(&grey);
    size_t dark = count_below(&grey, MIDDLE);
    if (dark <= all / SPECK && !pixels_are_opaque(&file->pixels)) {
        if (count_below(&grey, NEARLY_WHITE)) {
            mask->shallows = keep(grey);
        } else {
            free(grey.data);
        }
        grey = make_grey(file, true);
        dark = count_below(&grey, MIDDLE);
    }
    picture->width = grey.width;
    picture->height = grey.height;
    mask->dark_lines = thin_lines_find(&grey, true);
    mask->light_lines = thin_lines_find(&grey, false);
    mask->has_dark = dark > all / SPECK || mask->dark_lines->size;
    mask->has_light = all - dark > all / SPECK || mask->light_lines->size;
    mask->is_blank = !count_below(&grey, NEARLY_WHITE);
    mask->solid = keep(grey);
    if (!mask->shallows) {
        mask->shallows = mask->solid;
        blob_retain(mask->solid);
    }
}
