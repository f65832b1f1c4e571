// PNG and JPEG pictures, as users give them for masks, floors and skies.
#pragma once

#include "common/buffer.h"
#include "common/error.h"
#include "protocol/fields/blob.h"

enum {
    PICTURE_MAX_BYTES = 16 << 20,
    PICTURE_MAX_SIDE = 8192,
    PICTURE_MAX_PIXELS = 25000000,
    PICTURE_PART_BYTES = 96 << 10, // in one reply to the `picture` command
};

struct pixels {
    int width, height;
    uint8_t *rgba; // from the top; the caller frees it
};

// Grey, paletted and 16-bit pictures all come out as 8-bit RGBA.
bool picture_decode(const void *data, size_t size, struct pixels *pixels, struct error *error);

// Reads a data: URL or, if `folder` is not NULL, a file name relative to it. Returns NULL on failure.
struct blob *picture_load(const char *text, const char *folder, bool is_mask, struct error *error);
// "png" or "jpeg".
const char *picture_kind(const struct blob *picture);
// Appends the picture as a data: URL.
void picture_write_url(const struct blob *picture, struct buffer *out);
