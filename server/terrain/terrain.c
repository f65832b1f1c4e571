#include "server/terrain/terrain.h"

#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"
#include "protocol/outlines/natural.h"
#include "protocol/outlines/outline.h"
#include "protocol/scene/obstacle.h"
#include "server/process/heartbeat.h"

enum {
    BAND_ROWS = 16 // that are laid at a time, to stay in the processor's cache
};

static void lay_shape(struct patch *all, const struct obstacle *obstacle, const struct layer_shape *grid,
                      struct box box) {
    float *inside = mem_alloc((size_t)(box.right - box.left) * BAND_ROWS, sizeof *inside);
    for (int top = box.top; top < box.bottom; top += BAND_ROWS) {
        struct box band = {box.left, top, box.right, min_int(top + BAND_ROWS, box.bottom)};
        outline_measure(obstacle, grid, band, inside);
        patch_add_outline(all, obstacle, band, inside);
        heartbeat_beat();
    }
    free(inside);
}

static void lay(struct terrain *terrain, const struct obstacle *obstacle, struct box box) {
    if (box_is_empty(box)) {
        return;
    }
    if (!terrain->medium || (obstacle->speed_factor == 0 && !terrain->shore)) {
        abort(); // terrain_follow makes the planes that the obstacles need
    }
    struct patch all = {{0, 0, terrain->shape.columns, terrain->shape.rows}, terrain->medium, terrain->shore};
    if (obstacle->shape == SHAPE_MASK) {
        laid_masks_add_to(terrain->masks, obstacle, &terrain->shape, &all);
    } else {
        lay_shape(&all, obstacle, &terrain->shape, box);
    }
}

static void erase(struct terrain *terrain, struct box box) {
    for (int y = box.top; y < box.bottom; y++) {
        int first = y * terrain->shape.columns + box.left;
        if (terrain->medium) {
            memset(terrain->medium + first, MEDIUM_OPEN, box.right - box.left);
        }
        if (terrain->shore) {
            memset(terrain->shore + first, 0, box.right - box.left);
        }
    }
}

static void fit_plane(uint8_t **plane, bool needed, size_t cells, uint8_t empty) {
    if (!needed) {
        free(*plane);
        *plane = NULL;
    } else if (!*plane) {
        *plane = memset(mem_alloc(cells, 1), empty, cells);
    }
}

static bool is_among(const struct footprint *all, int count, unsigned revision) {
    for (int i = 0; i < count; i++) {
        if (all[i].revision == revision) {
            return true;
        }
    }
    return false;
}

bool terrain_follow(struct terrain *terrain, const struct scene *scene, const struct layer_shape *shape) {
    if (!layer_same_grid(&terrain->shape, shape)) {
        terrain_destroy(terrain);
        terrain->shape = *shape;
    } else if (terrain->revision == scene->obstacle_revision) {
        return false;
    }
    struct obstacle obstacles[MAX_OBSTACLES];
    struct footprint wanted[MAX_OBSTACLES];
    int count = 0;
    bool any_solid = false;
    const struct command *command;
    for (int cursor = 0; (command = scene_next(scene, OP_OBSTACLE, &cursor)); count++) {
        const struct obstacle sized = obstacle_with_size(command, &scene->settings);
        obstacles[count] = natural_as_polygon(&sized, shape);
        wanted[count] = (struct footprint){obstacles[count].revision, outline_box(&obstacles[count], shape)};
        any_solid |= obstacles[count].speed_factor == 0;
    }
    size_t cells = (size_t)shape->columns * shape->rows;
    fit_plane(&terrain->medium, count > 0, cells, MEDIUM_OPEN);
    fit_plane(&terrain->shore, any_solid, cells, 0);
    struct box vacated = {0};
    for (int i = 0; i < terrain->laid_count; i++) {
        if (!is_among(wanted, count, terrain->laid[i].revision)) {
            vacated = box_around(vacated, terrain->laid[i].box);
        }
    }
    erase(terrain, vacated);
    for (int i = 0; i < count; i++) {
        bool is_new = !is_among(terrain->laid, terrain->laid_count, wanted[i].revision);
        lay(terrain, &obstacles[i], is_new ? wanted[i].box : box_overlap(wanted[i].box, vacated));
        blob_release(obstacles[i].points);
    }
    memcpy(terrain->laid, wanted, count * sizeof *wanted);
    terrain->laid_count = count;
    terrain->revision = scene->obstacle_revision;
    return true;
}

void terrain_destroy(struct terrain *terrain) {
    free(terrain->medium);
    free(terrain->shore);
    struct laid_masks *masks = terrain->masks;
    memset(terrain, 0, sizeof *terrain);
    terrain->masks = masks;
}
