// Pictures in the state folder that the scene no longer has. They are kept while the server runs, since a
// slide show will want them again, and writing wears an SD card out.
#pragma once

#include <stddef.h>

#define PICTURE_PREFIX "picture-"

// Removes the oldest of those that `needed` does not name, until at most this many bytes, and MAX_PICTURES
// files, are left.
void spare_pictures_trim(const char *folder, const char *needed, size_t most_bytes);
