// Finds the joined patches of a mask.
#pragma once

#include "tools/camera/cells.h"

enum {
    MAX_PATCHES = 256 // further ones go unseen
};

struct spot {
    int16_t x, y;
};

// Of cells, with all four sides inside it.
struct cell_box {
    int left, top, right, bottom;
};

struct patch {
    const struct spot *spots;
    int count;
    struct cell_box box;
};

struct patches {
    struct patch all[MAX_PATCHES];
    int count;
    struct spot spots[MAX_CELLS];
};

// Of at least `least` cells. It clears the mask.
void patches_find(struct patches *patches, uint8_t *mask, const struct cells *cells, int least);
// Sets its cells of a plane to `value`.
void patch_paint(const struct patch *patch, const struct cells *cells, uint8_t value, uint8_t *plane);
// The share of its cells that are set in a plane.
double patch_share(const struct patch *patch, const struct cells *cells, const bool *plane);
struct cell_box cell_box_join(struct cell_box a, struct cell_box b);

static inline int cell_box_width(struct cell_box box) {
    return box.right - box.left + 1;
}

static inline int cell_box_height(struct cell_box box) {
    return box.bottom - box.top + 1;
}

static inline bool cell_box_is_at_edge(struct cell_box box, const struct cells *cells) {
    return box.left == 0 || box.top == 0 || box.right == cells->columns - 1 || box.bottom == cells->rows - 1;
}
