// Users' pictures, made ready for a scene. The blob keeps the file just as it came, for saving, beside what
// viewers and obstacles need of it. A large one takes seconds to load, so keep that off the server's two
// threads.
#pragma once

#include "protocol/fields/blob.h"
#include "protocol/pictures/mask.h"
#include "protocol/pictures/picture_path.h"

enum {
    PICTURE_PART_BYTES = 96 << 10, // in one reply to the `picture` command
    PICTURE_FULL_SIDE = 4096,      // the most that viewers are sent
    PICTURE_SMALL_SIDE = 2048,     // and phones
};

enum picture_use {
    PICTURE_TO_SHOW,
    PICTURE_AS_MASK,
    PICTURE_TO_CHECK,   // it is decoded, but nothing is made of it
    PICTURE_TO_PASS_ON, // to a server that will check it, so it is not even decoded
};

// What is derived from the blob of a picture's file.
struct picture {
    uint32_t id;               // a checksum, never 0
    struct blob *full, *small; // what viewers are sent, and what phones are, where the one before will not do
    struct mask mask;
};

static inline const struct picture *picture_of(const struct blob *file) {
    return file->derived;
}

// Reads a data: URL or, if `folder` is not NULL, a file name relative to it. Returns NULL on failure.
struct blob *picture_load(const char *text, const char *folder, enum picture_use use, struct error *error);
// Of one to show: the PNG or JPEG that viewers are sent, upright and in sRGB.
const struct blob *picture_for_viewers(const struct blob *picture, bool small);
// "png", "jpeg" or "webp".
const char *picture_kind(const struct blob *picture);
// Appends the picture as a data: URL.
void picture_write_url(const struct blob *picture, struct buffer *out);
