#include "server/terrain/laid_masks.h"

#include <stdlib.h>
#include <string.h>
#include <uv.h>

#include "common/mem.h"
#include "protocol/outlines/mask_outline.h"
#include "protocol/outlines/outline.h"
#include "protocol/pictures/picture.h"
#include "protocol/predictor/stencil.h"
#include "server/process/heartbeat.h"

struct laid_mask {
    struct obstacle mask; // whose picture may be gone, and is known by the next two
    uint32_t picture_id;
    size_t picture_size;
    struct layer_shape grid;
    struct patch patch;
    int pieces;
    uint64_t last_use;
};

struct laid_masks {
    uv_mutex_t mutex; // guards the rest, and is not held while a mask is laid
    struct laid_mask all[MAX_LAID_MASKS];
    uint64_t uses;
};

struct laid_masks *laid_masks_create(void) {
    struct laid_masks *masks = mem_alloc(1, sizeof *masks);
    uv_mutex_init(&masks->mutex);
    return masks;
}

static bool is_same(const struct laid_mask *laid, const struct obstacle *mask,
                    const struct layer_shape *grid) {
    const struct obstacle *old = &laid->mask;
    return laid->picture_id == picture_of(mask->picture)->id && laid->picture_size == mask->picture->size &&
           layer_same_grid(&laid->grid, grid) && old->x == mask->x && old->y == mask->y &&
           old->width == mask->width && old->height == mask->height && old->angle == mask->angle &&
           old->is_stretched == mask->is_stretched && old->invert == mask->invert && old->cut == mask->cut &&
           old->speed_factor == mask->speed_factor;
}

static struct laid_mask lay(const struct obstacle *mask, const struct layer_shape *grid) {
    struct laid_mask laid = {*mask, picture_of(mask->picture)->id, mask->picture->size, *grid,
                             .patch.box = outline_box(mask, grid)};
    const struct box box = laid.patch.box;
    if (box_is_empty(box)) {
        return laid;
    }
    const size_t count = (size_t)(box.right - box.left) * (box.bottom - box.top);
    float *inside = mem_alloc(count, sizeof *inside);
    heartbeat_beat();
    laid.pieces = mask_outline_measure(mask, grid, box, inside);
    heartbeat_beat();
    laid.patch.medium = memset(mem_alloc(count, 1), MEDIUM_OPEN, count);
    laid.patch.shore = mask->speed_factor == 0 ? mem_alloc(count, 1) : NULL;
    patch_add_outline(&laid.patch, mask, box, inside);
    free(inside);
    return laid;
}

static void forget(struct laid_mask *laid) {
    free(laid->patch.medium);
    free(laid->patch.shore);
}

// Returns with the mutex held.
static struct laid_mask *lock_one(struct laid_masks *masks, const struct obstacle *mask,
                                  const struct layer_shape *grid) {
    uv_mutex_lock(&masks->mutex);
    for (struct laid_mask *laid = masks->all; laid < masks->all + MAX_LAID_MASKS; laid++) {
        if (is_same(laid, mask, grid)) {
            laid->last_use = ++masks->uses;
            return laid;
        }
    }
    uv_mutex_unlock(&masks->mutex);
    struct laid_mask fresh = lay(mask, grid);
    uv_mutex_lock(&masks->mutex);
    struct laid_mask *oldest = masks->all;
    for (struct laid_mask *laid = masks->all; laid < masks->all + MAX_LAID_MASKS; laid++) {
        oldest = laid->last_use < oldest->last_use ? laid : oldest;
    }
    forget(oldest);
    *oldest = fresh;
    oldest->last_use = ++masks->uses;
    return oldest;
}

int laid_masks_prepare(struct laid_masks *masks, const struct obstacle *mask,
                       const struct layer_shape *grid) {
    int pieces = lock_one(masks, mask, grid)->pieces;
    uv_mutex_unlock(&masks->mutex);
    return pieces;
}

void laid_masks_add_to(struct laid_masks *masks, const struct obstacle *mask, const struct layer_shape *grid,
                       struct patch *patch) {
    const struct laid_mask *laid = lock_one(masks, mask, grid);
    if (laid->patch.medium) {
        patch_add(patch, &laid->patch);
    }
    uv_mutex_unlock(&masks->mutex);
}

void laid_masks_destroy(struct laid_masks *masks) {
    for (int i = 0; i < MAX_LAID_MASKS; i++) {
        forget(&masks->all[i]);
    }
    uv_mutex_destroy(&masks->mutex);
    free(masks);
}
