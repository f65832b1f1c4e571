#include "protocol/stream/shore.h"

#include <stdlib.h>

#include "common/maths.h"
#include "common/mem.h"
#include "protocol/stream/stream.h"

#define FAR 10000.0F

// From a cell's centre to the nearest point of the waterline found so far.
struct offset {
    float x, y;
};

static float square(struct offset offset) {
    return offset.x * offset.x + offset.y * offset.y;
}

// A cell beside the waterline finds it by following the field's slope.
static struct offset seed(const uint8_t *shore, int columns, int rows, int x, int y) {
    const uint8_t *here = shore + y * columns + x;
    int left = x > 0;
    int right = x + 1 < columns;
    int up = y > 0 ? columns : 0;
    int down = y + 1 < rows ? columns : 0;
    _Static_assert(SHORE_LEVEL == 128, "land is told by the top bit");
    if (!(((here[0] ^ here[-left]) | (here[0] ^ here[right]) | (here[0] ^ here[-up]) |
           (here[0] ^ here[down])) &
          128)) {
        return (struct offset){FAR, FAR};
    }
    struct offset slope = {(float)(here[right] - here[-left]) / (float)max_int(left + right, 1),
                           (float)(here[down] - here[-up]) / (float)max_int((up + down) / columns, 1)};
    if (square(slope) < 64) { // along the middle of a thin wall
        return (struct offset){(float)(here[0] - SHORE_LEVEL) / SHORE_STEPS_PER_CELL, 0};
    }
    float steps = (float)(SHORE_LEVEL - here[0]) / square(slope);
    return (struct offset){clampf(steps * slope.x, -1, 1), clampf(steps * slope.y, -1, 1)};
}

static void sweep(struct offset *offsets, int columns, int rows, int step) {
    static const int behind[4][2] = {{-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
    for (int y = step > 0 ? 0 : rows - 1; y >= 0 && y < rows; y += step) {
        for (int x = step > 0 ? 0 : columns - 1; x >= 0 && x < columns; x += step) {
            struct offset *best = &offsets[y * columns + x];
            for (int i = 0; i < 4; i++) {
                int dx = step * behind[i][0];
                int dy = step * behind[i][1];
                if (x + dx >= 0 && x + dx < columns && y + dy >= 0 && y + dy < rows) {
                    struct offset other = {best[dy * columns + dx].x + (float)dx,
                                           best[dy * columns + dx].y + (float)dy};
                    *best = square(other) < square(*best) ? other : *best;
                }
            }
        }
    }
}

void shore_distances(const uint8_t *shore, int columns, int rows, float *inland) {
    int cells = columns * rows;
    if (!shore) {
        for (int i = 0; i < cells; i++) {
            inland[i] = -FAR;
        }
        return;
    }
    struct offset *offsets = mem_alloc(cells, sizeof *offsets);
    for (int i = 0; i < cells; i++) {
        offsets[i] = seed(shore, columns, rows, i % columns, i / columns);
    }
    for (int pass = 0; pass < 3; pass++) {
        sweep(offsets, columns, rows, pass % 2 ? -1 : 1);
    }
    for (int i = 0; i < cells; i++) {
        inland[i] = (shore[i] >= SHORE_LEVEL ? 1.0F : -1.0F) * sqrtf(square(offsets[i]));
    }
    free(offsets);
}
