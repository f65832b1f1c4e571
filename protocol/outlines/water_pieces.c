#include "protocol/outlines/water_pieces.h"

#include "common/buffer.h"
#include "common/maths.h"

enum {
    PUDDLE_CELLS = 25 // as inside a letter
};

static void take(uint8_t *water, int cell, struct buffer *body) {
    if (water[cell]) {
        water[cell] = 0;
        buffer_append(body, &cell, sizeof cell);
    }
}

// Moves the body of water that has this cell from the plane to the list, and returns how many cells it has.
static int drain(uint8_t *water, int columns, int rows, int first, struct buffer *body) {
    body->size = 0;
    take(water, first, body);
    int count = 0;
    for (; count < (int)(body->size / sizeof(int)); count++) {
        int cell = ((const int *)body->data)[count];
        int x = cell % columns;
        int y = cell / columns;
        take(water, x > 0 ? cell - 1 : cell, body);
        take(water, x < columns - 1 ? cell + 1 : cell, body);
        take(water, y > 0 ? cell - columns : cell, body);
        take(water, y < rows - 1 ? cell + columns : cell, body);
    }
    return count;
}

int water_pieces_count(uint8_t *before, uint8_t *after, int columns, int rows) {
    struct buffer body = {0};
    struct buffer piece = {0};
    int most = 0;
    for (int first = 0; first < columns * rows; first++) {
        int count = before[first] ? drain(before, columns, rows, first, &body) : 0;
        int pieces = 0;
        for (int i = 0; i < count; i++) {
            int cell = ((const int *)body.data)[i];
            pieces += after[cell] && drain(after, columns, rows, cell, &piece) > PUDDLE_CELLS;
        }
        most = max_int(most, pieces);
    }
    buffer_destroy(&body);
    buffer_destroy(&piece);
    return most;
}
