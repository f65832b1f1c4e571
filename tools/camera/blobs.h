// Finds the joined patches of a mask.
#pragma once

#include "tools/camera/background.h"

enum {
    MAX_BLOBS = 64 // further ones go unseen
};

struct spot {
    int16_t x, y;
};

struct blobs {
    struct patch {
        const struct spot *spots;
        int count;
    } all[MAX_BLOBS];
    int count;
    struct spot spots[MAX_CELLS_A_SIDE * MAX_CELLS_A_SIDE];
};

// Of at least `least` cells. It clears the mask.
void blobs_find(struct blobs *blobs, uint8_t *mask, int columns, int rows, int least);
