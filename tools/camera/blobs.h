// Makes blobs of a silhouette's patches, each of one or more whole people. It drops the patches that are no
// body, and joins those that are parts of one.
#pragma once

#include "tools/camera/build.h"
#include "tools/camera/silhouette.h"

enum {
    MAX_BLOBS = 64 // further ones go unseen
};

struct blobs {
    struct blob_of_people {
        struct patch patch;
        bool moves;
    } all[MAX_BLOBS];
    int count;
    struct spot spots[MAX_CELLS];
};

struct blob_search {
    const struct cells *cells;
    const struct background *background;
    const struct build *build;
    int least; // cells
};

// It sets `uses` to CELL_ROOM for ghosts: the places that people have left, who were there when it was
// learnt.
void blobs_find(struct blobs *blobs, struct silhouette *silhouette, const struct blob_search *search,
                uint8_t *uses);
