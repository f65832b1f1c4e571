// The bytes of a picture, a script or a list of points, shared by commands and scenes. Never changed once
// made. Any thread may hold one.
#pragma once

#include <stdatomic.h>
#include <stddef.h>

struct blob {
    atomic_int holders;
    void *data;
    size_t size;
    // What has been worked out from the bytes, or NULL: a struct picture, or a struct script.
    void *derived;
    size_t derived_bytes; // of memory
    void (*destroy_derived)(void *derived);
};

// Copies `data`. The caller is its first holder.
struct blob *blob_create(const void *data, size_t size);
// Both take NULL too.
void blob_retain(struct blob *blob);
void blob_release(struct blob *blob);
// Its size, with what is derived from it. It takes NULL too.
size_t blob_memory(const struct blob *blob);

// A list of points is pairs of doubles.
static inline int blob_point_count(const struct blob *blob) {
    return (int)(blob->size / (2 * sizeof(double)));
}

static inline const double *blob_point(const struct blob *blob, int index) {
    return (const double *)blob->data + 2 * index;
}
