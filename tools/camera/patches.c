#include "tools/camera/patches.h"

#include "common/maths.h"
#include "common/mem.h"

struct cell_box cell_box_join(struct cell_box a, struct cell_box b) {
    return (struct cell_box){min_int(a.left, b.left), min_int(a.top, b.top), max_int(a.right, b.right),
                             max_int(a.bottom, b.bottom)};
}

// Moves the patch round `spots[0]` from the mask to `spots`.
static struct patch flood(struct spot *spots, uint8_t *mask, const struct cells *cells) {
    static const struct spot sides[] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    struct patch patch = {spots, 1, {spots->x, spots->y, spots->x, spots->y}};
    mask[spots->y * cells->columns + spots->x] = 0;
    for (int next = 0; next < patch.count; next++) {
        for (int i = 0; i < COUNT_OF(sides); i++) {
            int x = spots[next].x + sides[i].x;
            int y = spots[next].y + sides[i].y;
            if (x >= 0 && x < cells->columns && y >= 0 && y < cells->rows && mask[y * cells->columns + x]) {
                mask[y * cells->columns + x] = 0;
                spots[patch.count++] = (struct spot){(int16_t)x, (int16_t)y};
                patch.box = cell_box_join(patch.box, (struct cell_box){x, y, x, y});
            }
        }
    }
    return patch;
}

void patches_find(struct patches *patches, uint8_t *mask, const struct cells *cells, int least) {
    struct spot *free_spots = patches->spots;
    patches->count = 0;
    for (int i = 0; i < cells_count(cells); i++) {
        if (mask[i]) {
            *free_spots = (struct spot){(int16_t)(i % cells->columns), (int16_t)(i / cells->columns)};
            struct patch patch = flood(free_spots, mask, cells);
            if (patch.count >= least && patches->count < MAX_PATCHES) {
                patches->all[patches->count++] = patch;
                free_spots += patch.count;
            }
        }
    }
}

void patch_paint(const struct patch *patch, const struct cells *cells, uint8_t value, uint8_t *plane) {
    for (const struct spot *spot = patch->spots; spot < patch->spots + patch->count; spot++) {
        plane[spot->y * cells->columns + spot->x] = value;
    }
}

double patch_share(const struct patch *patch, const struct cells *cells, const bool *plane) {
    int count = 0;
    for (const struct spot *spot = patch->spots; spot < patch->spots + patch->count; spot++) {
        count += plane[spot->y * cells->columns + spot->x];
    }
    return (double)count / patch->count;
}
