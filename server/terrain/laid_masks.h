// The masks that were last laid on a grid, so that one thread can do that slow work before another needs it.
// Any thread may call these. A mask is as obstacle_with_size gives it.
#pragma once

#include "protocol/predictor/layer.h"
#include "protocol/scene/scene.h"
#include "server/terrain/patch.h"

enum {
    MAX_LAID_MASKS = 2 * MAX_MASKS // a scene's, and those that are to replace them
};

struct laid_masks *laid_masks_create(void);
// Lays the mask unless it is there, and returns what mask_outline_measure did.
int laid_masks_prepare(struct laid_masks *masks, const struct obstacle *mask, const struct layer_shape *grid);
// Likewise, and adds it to the patch, which is of the whole grid.
void laid_masks_add_to(struct laid_masks *masks, const struct obstacle *mask, const struct layer_shape *grid,
                       struct patch *patch);
void laid_masks_destroy(struct laid_masks *masks);
