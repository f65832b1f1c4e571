// Whole files, in and out. Errors name the path.
#pragma once

#include "common/buffer.h"
#include "common/error.h"

// Appends the file to `out`. "-" is standard input.
bool file_read(const char *path, size_t max_size, struct buffer *out, struct error *error);
// A regular file is replaced only once the new one is whole and on the disk. Until then it ends in ".part".
bool file_write(const char *path, const void *data, size_t size, struct error *error);
// The folder that holds `path`. The caller frees it.
char *file_folder(const char *path);
// With its parents, and for this user alone. A failure shows when it is used.
void file_make_folder(const char *folder);
