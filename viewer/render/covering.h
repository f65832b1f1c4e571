// Covers the marked tiles of a picture with squares that do not overlap, at the least cost in shading.
// A square is two triangles, and pixels beside the diagonal are shaded twice, so one large square with a few
// needless tiles can cost less than many small ones.
#pragma once

#include "common/buffer.h"

enum {
    TILE = 8 // pixels along a side
};

// In tiles. The far sides stop at the picture's edges.
struct square {
    uint16_t left, bottom, right, top;
};

struct tile_marks {
    const uint8_t *first; // not 0 for a tile to cover; row by row
    int stride;           // bytes from one tile's to the next
    int columns, rows;
};

// Appends each struct square.
void covering_find(const struct tile_marks *marks, struct buffer *squares);
