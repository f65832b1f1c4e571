// The bytes of a picture, a script or a list of points, shared by commands and scenes. Never changed once
// made. Any thread may hold one.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// What an obstacle needs of a picture.
struct mask {
    struct blob *solid, *shallows;         // greys, with a width and a height: black is the obstacle
    struct blob *plain;                    // likewise, but just as the file stores them
    struct blob *dark_pixels;              // see mask_is_dark
    struct blob *dark_lines, *light_lines; // see thin_lines.h; NULL if there are too many
    bool has_dark, has_light;              // on either side of mid-grey
    bool is_blank;                         // all white
    bool is_mostly_pale;                   // far more of what is drawn is pale than dark
};

struct blob {
    atomic_int holders;
    void *data;
    size_t size;
    // For a picture:
    uint32_t id;               // a checksum, never 0
    int width, height;         // of a mask
    struct blob *full, *small; // what viewers are sent, and what phones are, where the one before will not do
    struct mask mask;
    // For the script of a map or a show: its commands, read once, and what frees them.
    struct script *as_read;
    void (*destroy_script)(struct script *script);
};

// Copies `data`. The caller is its first holder.
struct blob *blob_create(const void *data, size_t size);
// Both take NULL too.
void blob_retain(struct blob *blob);
void blob_release(struct blob *blob);
// Its size, with all that hangs from it. It takes NULL too.
size_t blob_memory(const struct blob *blob);

// A list of points is pairs of doubles.
static inline int blob_point_count(const struct blob *blob) {
    return (int)(blob->size / (2 * sizeof(double)));
}

static inline const double *blob_point(const struct blob *blob, int index) {
    return (const double *)blob->data + 2 * index;
}
