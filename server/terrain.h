// The scene's obstacles and shallows, laid out on the grid.
#pragma once

#include "protocol/layer.h"
#include "protocol/scene.h"

// Zero-initialise. Each plane has a byte a cell.
struct terrain {
    uint8_t *medium; // see stencil.h; NULL for open water
    uint8_t *shore;  // see NOTE_SHORE; NULL if nothing is solid
    struct layer_shape shape;
    unsigned revision;
};

// Lays the obstacles out again if they or the grid have changed, and returns whether it did.
bool terrain_follow(struct terrain *terrain, const struct scene *scene, const struct layer_shape *shape);
void terrain_destroy(struct terrain *terrain);
