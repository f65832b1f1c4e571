// Finds the bytes of a picture that a command names.
#pragma once

#include "common/buffer.h"
#include "common/error.h"

enum {
    PICTURE_MAX_BYTES = 16 << 20
};

bool picture_path_is_url(const char *text);
// Appends those of a data: URL or, if `folder` is not NULL, of a file whose name is relative to that.
bool picture_path_read(const char *text, const char *folder, struct buffer *bytes, struct error *error);

// May replace the bytes of a file, which has just been read, with those of a PNG.
typedef bool picture_path_converter(const char *path, struct buffer *bytes, struct error *error);
// For the whole program, before it has threads.
void picture_path_convert_with(picture_path_converter *converter);
