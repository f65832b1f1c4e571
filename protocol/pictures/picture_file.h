// Between the bytes of a picture's file and sRGB pixels. Any thread may call these.
#pragma once

#include "common/buffer.h"
#include "protocol/pictures/pixels.h"

enum picture_format {
    PICTURE_PNG,
    PICTURE_JPEG,
    PICTURE_WEBP,
    PICTURE_OTHER,
};

enum picture_format picture_file_format(const void *data, size_t size);
// By the name's ending. It is a PNG unless that belongs to another kind of picture.
enum picture_format picture_file_format_of_name(const char *path);
// "png", "jpeg" or "webp".
const char *picture_file_format_name(enum picture_format format);

struct picture_file {
    struct pixels pixels;
    int orientation;  // that they still need: see pixels_orient
    bool is_plain;    // a PNG or JPEG whose stored pixels are just these, and that has no EXIF
    bool had_profile; // of RGB or greys, by which their colours were converted
};

// Scales down until neither side is over `side`. On success, the caller frees the pixels.
bool picture_file_read(const void *data, size_t size, int side, struct picture_file *file,
                       struct error *error);
// The same at full size, and paying no heed to such a profile.
bool picture_file_read_as_stored(const void *data, size_t size, struct picture_file *file,
                                 struct error *error);
// Appends to `out`.
bool picture_file_write(const struct pixels *pixels, enum picture_format format, struct buffer *out,
                        struct error *error);
