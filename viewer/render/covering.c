#include "viewer/render/covering.h"

#include "common/maths.h"

enum {
    DIAGONAL_WIDTH = 4 // pixels: llvmpipe shades blocks of 4 x 4, and GPUs of 2 x 2
};

// A square of a quadtree is covered whole or by its quarters. Returns the cost of the cheaper, in pixels.
static int cover(const struct tile_marks *marks, int left, int bottom, int side, struct buffer *squares) {
    if (left >= marks->columns || bottom >= marks->rows) {
        return 0;
    }
    struct square whole = {(uint16_t)left, (uint16_t)bottom, (uint16_t)min_int(left + side, marks->columns),
                           (uint16_t)min_int(bottom + side, marks->rows)};
    int width = TILE * (whole.right - left);
    int height = TILE * (whole.top - bottom);
    int cost = width * height + DIAGONAL_WIDTH * max_int(width, height);
    if (side == 1 && !marks->first[(size_t)marks->stride * (bottom * marks->columns + left)]) {
        return 0;
    }
    if (side > 1) {
        size_t size_before = squares->size;
        int half = side / 2;
        int by_quarters = 0;
        for (int quarter = 0; quarter < 4; quarter++) {
            by_quarters +=
                cover(marks, left + quarter % 2 * half, bottom + quarter / 2 * half, half, squares);
        }
        if (by_quarters < cost) {
            return by_quarters;
        }
        squares->size = size_before;
    }
    buffer_append(squares, &whole, sizeof whole);
    return cost;
}

void covering_find(const struct tile_marks *marks, struct buffer *squares) {
    int side = 1;
    while (side < marks->columns || side < marks->rows) {
        side *= 2;
    }
    cover(marks, 0, 0, side, squares);
}
