// Finds the bodies near a body, at a cost that does not grow with how many there are in all.
#pragma once

#include "server/life/body.h"

enum {
    MAX_NEIGHBOURS = 24
};

// Zero-initialise.
struct neighbours {
    struct buffer firsts, nexts; // for each cell its first body, and for each body the next in its cell
    struct body *bodies;
    int columns, rows;
    double cell;
};

// Files the fish, or else the floaters, by where they are in a pond of `size`.
void neighbours_sort(struct neighbours *neighbours, struct body *bodies, int count, bool fish,
                     struct vec size);
// Returns how many it has found within `reach`. If there are too many, those left out are among the furthest.
int neighbours_find(const struct neighbours *neighbours, const struct body *body, double reach,
                    struct body *found[MAX_NEIGHBOURS]);
void neighbours_destroy(struct neighbours *neighbours);
