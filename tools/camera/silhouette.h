// Tells bodies from light. A shadow or a lamp multiplies the room by a factor that varies smoothly, and so
// leaves its pattern. A body has edges of its own, and hides that pattern.
#pragma once

#include "tools/camera/background.h"
#include "tools/camera/patches.h"

struct silhouette {
    uint8_t mask[MAX_CELLS];                  // 1 for a body
    bool has_edge[MAX_CELLS];                 // that the room lacks
    float factor[MAX_CELLS], room[MAX_CELLS]; // logarithms: of the light's change, and of the room's level
    uint8_t scratch[MAX_CELLS];
    struct patches patches;
};

// Cells that are `ignored` are never a body. It sets `uses` to CELL_ROOM where a bank of lights has changed,
// and elsewhere to CELL_FREE.
void silhouette_find(struct silhouette *silhouette, struct background *background, const struct cells *cells,
                     const bool *ignored, uint8_t *uses);
