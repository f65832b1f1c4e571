#include "protocol/outlines/gaps.h"

#include <stdbool.h>

#include "common/buffer.h"

enum {
    RING = 8,
    GAP_REACH = 2,              // cells round a way through that stay open too, which gives a gap its width
    CELL_WAY = CELL_FILLED + 1, // a margin that stays open
};

// A cell's neighbours, clockwise. Those at even places share a side with it, and water passes only there.
static const int ring[RING][2] = {{0, -1}, {1, -1}, {1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}};

struct plane {
    uint8_t *cells;
    int columns, rows;
};

// Returns -1 beyond the edge.
static int neighbour(const struct plane *plane, int cell, int place) {
    int x = cell % plane->columns + ring[place][0];
    int y = cell / plane->columns + ring[place][1];
    return x < 0 || y < 0 || x >= plane->columns || y >= plane->rows ? -1 : y * plane->columns + x;
}

static int kind_of(const struct plane *plane, int cell) {
    return cell < 0 ? CELL_WALL : plane->cells[cell];
}

static bool is_open(int kind) {
    return kind != CELL_WALL && kind != CELL_FILLED;
}

// How many separate stretches of water border on the cell: 0 in a wall, and also in open water.
static int count_stretches(const struct plane *plane, int cell, bool *in_open_water) {
    bool open[RING];
    *in_open_water = true;
    for (int place = 0; place < RING; place++) {
        open[place] = is_open(kind_of(plane, neighbour(plane, cell, place)));
        *in_open_water &= open[place];
    }
    int count = 0;
    for (int side = 0; side < RING; side += 2) {
        count += open[side] && !(open[side + 1] && open[(side + 2) % RING]);
    }
    return count;
}

static void add(struct buffer *list, int cell) {
    buffer_append(list, &cell, sizeof cell);
}

static int item(const struct buffer *list, size_t index) {
    return ((const int *)list->data)[index];
}

static size_t length(const struct buffer *list) {
    return list->size / sizeof(int);
}

// Grows the walls from the listed cells outward, a layer at a time. A cell that joins two stretches of water
// is left, and looked at again when a neighbour fills. Empties the list.
static void grow(struct plane *plane, struct buffer *waiting) {
    struct buffer next = {0};
    while (waiting->size) {
        for (size_t i = 0; i < length(waiting); i++) {
            int cell = item(waiting, i);
            bool in_open_water;
            if (plane->cells[cell] != CELL_MARGIN || count_stretches(plane, cell, &in_open_water) > 1 ||
                in_open_water) {
                continue;
            }
            plane->cells[cell] = CELL_FILLED;
            for (int place = 0; place < RING; place++) {
                if (kind_of(plane, neighbour(plane, cell, place)) == CELL_MARGIN) {
                    add(&next, neighbour(plane, cell, place));
                }
            }
        }
        waiting->size = 0;
        buffer_append(waiting, next.data, next.size);
        next.size = 0;
    }
    buffer_destroy(&next);
}

// A speck that lies between the cells' centres has a margin and no wall.
static void grow_specks(struct plane *plane, struct buffer *waiting) {
    for (int cell = 0; cell < plane->columns * plane->rows; cell++) {
        bool in_open_water = false;
        if (plane->cells[cell] == CELL_MARGIN) {
            count_stretches(plane, cell, &in_open_water);
        }
        if (!in_open_water) {
            continue;
        }
        plane->cells[cell] = CELL_FILLED;
        for (int place = 0; place < RING; place++) {
            add(waiting, neighbour(plane, cell, place));
        }
        grow(plane, waiting);
    }
}

// Turns the cells of one kind that share a side with the listed ones into ways, and lists them too.
static void spread_ways(struct plane *plane, struct buffer *ways, size_t first, size_t end, int kind) {
    for (size_t i = first; i < end; i++) {
        for (int side = 0; side < RING; side += 2) {
            int cell = neighbour(plane, item(ways, i), side);
            if (kind_of(plane, cell) == kind) {
                plane->cells[cell] = CELL_WAY;
                add(ways, cell);
            }
        }
    }
}

// The margins that are left, if the water can get there. It cannot inside a wall drawn as two lines.
static void find_ways(struct plane *plane, struct buffer *ways) {
    for (int cell = 0; cell < plane->columns * plane->rows; cell++) {
        for (int side = 0; side < RING && plane->cells[cell] == CELL_MARGIN; side += 2) {
            if (kind_of(plane, neighbour(plane, cell, side)) == CELL_WATER) {
                plane->cells[cell] = CELL_WAY;
                add(ways, cell);
            }
        }
    }
    for (size_t i = 0; i < length(ways); i++) {
        spread_ways(plane, ways, i, i + 1, CELL_MARGIN);
    }
}

void gaps_fill_margins(uint8_t *cells, int columns, int rows) {
    struct plane plane = {cells, columns, rows};
    struct buffer list = {0};
    for (int cell = 0; cell < columns * rows; cell++) {
        if (cells[cell] == CELL_MARGIN) {
            add(&list, cell);
        }
    }
    grow(&plane, &list);
    grow_specks(&plane, &list);
    find_ways(&plane, &list);
    for (size_t step = 0, first = 0; step < GAP_REACH; step++) {
        size_t end = length(&list);
        spread_ways(&plane, &list, first, end, CELL_FILLED);
        first = end;
    }
    for (int cell = 0; cell < columns * rows; cell++) {
        if (cells[cell] == CELL_MARGIN) {
            cells[cell] = CELL_FILLED;
        } else if (cells[cell] == CELL_WAY) {
            cells[cell] = CELL_MARGIN;
        }
    }
    buffer_destroy(&list);
}
