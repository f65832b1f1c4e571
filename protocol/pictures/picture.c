#include "protocol/pictures/picture.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"
#include "protocol/formats/base64.h"
#include "protocol/pictures/picture_file.h"

#define ROOM_TO_SPARE 0.9 // since smaller pixels take more bytes each
enum {
    SMALL_BYTES = 2 << 20, // the most that a phone is sent
    CHECKING_SIDE = 2048,
};

// A drawing, in which most pixels repeat their neighbour, is best as a PNG. So is what has an alpha.
static enum picture_format choose_format(const struct pixels *pixels) {
    size_t repeats = 0;
    for (size_t i = 1; i < pixels_count(pixels); i++) {
        repeats += memcmp(pixels->data + 4 * i, pixels->data + 4 * (i - 1), 4) == 0;
    }
    bool is_drawing = 10 * (repeats + 1) >= 9 * pixels_count(pixels);
    return is_drawing || !pixels_are_opaque(pixels) ? PICTURE_PNG : PICTURE_JPEG;
}

// Scales the pixels down until the file fits.
static struct blob *encode(struct pixels *pixels, size_t most_bytes, struct error *error) {
    struct buffer file = {0};
    struct blob *blob = NULL;
    while (!blob && picture_file_write(pixels, choose_format(pixels), &file, error)) {
        if (file.size <= most_bytes) {
            blob = blob_create(file.data, file.size);
        } else {
            double scale = ROOM_TO_SPARE * sqrt((double)most_bytes / (double)file.size);
            pixels_fit(pixels, (int)ceil(scale * max_int(pixels->width, pixels->height)));
            file.size = 0;
        }
    }
    buffer_destroy(&file);
    return blob;
}

static bool prepare_for_viewers(struct blob *blob, struct picture_file *file, struct error *error) {
    struct picture *picture = blob->derived;
    struct pixels *pixels = &file->pixels;
    pixels_orient(pixels, file->orientation);
    if (!file->is_plain && !(picture->full = encode(pixels, PICTURE_MAX_BYTES, error))) {
        return false;
    }
    if (max_int(pixels->width, pixels->height) <= PICTURE_SMALL_SIDE &&
        picture_for_viewers(blob, false)->size <= SMALL_BYTES) {
        return true;
    }
    pixels_fit(pixels, PICTURE_SMALL_SIDE);
    picture->small = encode(pixels, SMALL_BYTES, error);
    return picture->small != NULL;
}

static bool prepare_pixels(struct blob *blob, bool to_show, struct error *error) {
    struct picture_file file;
    if (!picture_file_read(blob->data, blob->size, to_show ? PICTURE_FULL_SIDE : CHECKING_SIDE, &file,
                           error)) {
        return false;
    }
    bool ok = !to_show || prepare_for_viewers(blob, &file, error);
    free(file.pixels.data);
    return ok;
}

static void destroy_picture(void *derived) {
    struct picture *picture = derived;
    blob_release(picture->full);
    blob_release(picture->small);
    mask_destroy(&picture->mask);
    free(picture);
}

static bool prepare(struct blob *blob, enum picture_use use, struct error *error) {
    struct picture *picture = blob->derived = mem_alloc(1, sizeof *picture);
    blob->destroy_derived = destroy_picture;
    if (use == PICTURE_TO_PASS_ON && picture_file_format(blob->data, blob->size) != PICTURE_OTHER) {
        return true;
    }
    bool ok = use == PICTURE_AS_MASK ? mask_prepare(&picture->mask, blob, error)
                                     : prepare_pixels(blob, use == PICTURE_TO_SHOW, error);
    const struct blob *shown = picture_for_viewers(blob, false);
    picture->id = libdeflate_crc32(0, shown->data, shown->size) | 1;
    blob->derived_bytes =
        blob_memory(picture->full) + blob_memory(picture->small) + mask_memory(&picture->mask);
    return ok;
}

struct blob *picture_load(const char *text, const char *folder, enum picture_use use, struct error *error) {
    struct buffer bytes = {0};
    struct blob *picture =
        picture_path_read(text, folder, &bytes, error) ? blob_create(bytes.data, bytes.size) : NULL;
    buffer_destroy(&bytes);
    if (picture && !prepare(picture, use, error)) {
        blob_release(picture);
        return NULL;
    }
    return picture;
}

const struct blob *picture_for_viewers(const struct blob *picture, bool small) {
    const struct picture *prepared = picture_of(picture);
    if (small && prepared->small) {
        return prepared->small;
    }
    return prepared->full ? prepared->full : picture;
}

const char *picture_kind(const struct blob *picture) {
    return picture_file_format_name(picture_file_format(picture->data, picture->size));
}

void picture_write_url(const struct blob *picture, struct buffer *out) {
    buffer_printf(out, "data:image/%s;base64,", picture_kind(picture));
    base64_encode(picture->data, picture->size, out);
}
