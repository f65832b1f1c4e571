#include "tools/camera/blobs.h"

#include "common/mem.h"

// Moves the patch round `spots[0]` from the mask to `spots`, and returns its size.
static int flood(struct spot *spots, uint8_t *mask, int columns, int rows) {
    static const struct spot sides[] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    int count = 1;
    mask[spots->y * columns + spots->x] = 0;
    for (int next = 0; next < count; next++) {
        for (int i = 0; i < COUNT_OF(sides); i++) {
            int x = spots[next].x + sides[i].x;
            int y = spots[next].y + sides[i].y;
            if (x >= 0 && x < columns && y >= 0 && y < rows && mask[y * columns + x]) {
                mask[y * columns + x] = 0;
                spots[count++] = (struct spot){(int16_t)x, (int16_t)y};
            }
        }
    }
    return count;
}

void blobs_find(struct blobs *blobs, uint8_t *mask, int columns, int rows, int least) {
    struct spot *free_spots = blobs->spots;
    blobs->count = 0;
    for (int i = 0; i < columns * rows && blobs->count < MAX_BLOBS; i++) {
        if (mask[i]) {
            *free_spots = (struct spot){(int16_t)(i % columns), (int16_t)(i / columns)};
            int count = flood(free_spots, mask, columns, rows);
            if (count >= least) {
                blobs->all[blobs->count++] = (struct patch){free_spots, count};
                free_spots += count;
            }
        }
    }
}
