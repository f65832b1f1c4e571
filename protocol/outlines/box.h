// A rectangle of cells.
#pragma once

#include <stdbool.h>

#include "common/maths.h"

// The last two are exclusive.
struct box {
    int left, top, right, bottom;
};

static inline bool box_is_empty(struct box box) {
    return box.left >= box.right || box.top >= box.bottom;
}

static inline struct box box_overlap(struct box a, struct box b) {
    return (struct box){max_int(a.left, b.left), max_int(a.top, b.top), min_int(a.right, b.right),
                        min_int(a.bottom, b.bottom)};
}

// The least box that holds both.
static inline struct box box_around(struct box a, struct box b) {
    if (box_is_empty(a) || box_is_empty(b)) {
        return box_is_empty(a) ? b : a;
    }
    return (struct box){min_int(a.left, b.left), min_int(a.top, b.top), max_int(a.right, b.right),
                        max_int(a.bottom, b.bottom)};
}
