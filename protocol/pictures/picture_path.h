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
