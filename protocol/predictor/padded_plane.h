// Floats for each cell of a grid, and for one cell beyond every side. Rows start on cache lines, where
// vectors are quickest to read and write.
#pragma once

enum {
    CACHE_LINE = 64, // bytes
    CACHE_LINE_FLOATS = CACHE_LINE / sizeof(float),
};

// Zero-initialise.
struct padded_plane {
    float *cells; // [y * stride + x]
    int stride;
    void *storage;
};

// All zero. Planes with as many columns have the same stride.
struct padded_plane padded_plane_make(int columns, int rows);
void padded_plane_clear(const struct padded_plane *plane, int rows);
void padded_plane_destroy(struct padded_plane *plane);

static inline float *padded_plane_row(const struct padded_plane *plane, int y) {
    return plane->cells + y * plane->stride;
}
