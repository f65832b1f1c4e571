// The scene's obstacles and shallows, laid out on the grid.
#pragma once

#include "protocol/predictor/layer.h"
#include "protocol/scene/scene.h"
#include "server/terrain/laid_masks.h"

// Zero-initialise, and set `masks`. Each plane has a byte a cell.
struct terrain {
    struct laid_masks *masks;
    uint8_t *medium; // see stencil.h; NULL for open water
    uint8_t *shore;  // see NOTE_SHORE; NULL if nothing is solid
    struct layer_shape shape;
    unsigned revision;
    struct footprint {
        unsigned revision; // the obstacle's
        struct box box;
    } laid[MAX_OBSTACLES];
    int laid_count;
};

// Lays out again the parts where obstacles have changed, or all if the grid has. Returns whether there were
// any.
bool terrain_follow(struct terrain *terrain, const struct scene *scene, const struct layer_shape *shape);
void terrain_destroy(struct terrain *terrain);
