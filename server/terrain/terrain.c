#include "server/terrain/terrain.h"

#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"
#include "protocol/scene/obstacle.h"
#include "protocol/stream/stream.h"
#include "server/process/heartbeat.h"
#include "server/terrain/mask_outline.h"
#include "server/terrain/outline.h"

enum {
    BAND_ROWS = 16,       // that are laid at a time, to stay in the processor's cache
    MASK_BAND_ROWS = 256, // since each band goes through all of a mask's lines
};

static void lay_solid(const float *inside, int count, uint8_t *restrict shore, uint8_t *restrict medium) {
    for (int i = 0; i < count; i++) {
        uint8_t level = (uint8_t)clampf(SHORE_LEVEL + 0.5F + SHORE_STEPS_PER_CELL * inside[i], 0, UINT8_MAX);
        shore[i] = level > shore[i] ? level : shore[i];
        medium[i] = inside[i] > 0 ? MEDIUM_SOLID : medium[i];
    }
}

static void lay_shallows(const struct obstacle *obstacle, const float *inside, int count,
                         uint8_t *restrict medium) {
    // A shape's edge is a cell wide. A mask's greys span the whole range.
    float edge = obstacle->shape == SHAPE_MASK ? MASK_RANGE : 1;
    double slowing = 1 - obstacle->speed_factor;
    for (int i = 0; i < count; i++) {
        double cover = clamp(0.5 + inside[i] / edge, 0, 1);
        int speed = max_int(1, (int)(MEDIUM_OPEN * (1 - cover * slowing) + 0.5));
        medium[i] = (uint8_t)min_int(medium[i], speed);
    }
}

// Obstacles only ever raise the shore and lower the speed, so their order does not matter.
static void lay(struct terrain *terrain, const struct obstacle *obstacle, struct box box) {
    if (box_is_empty(box)) {
        return;
    }
    bool is_solid = obstacle->speed_factor == 0;
    if (!terrain->medium || (is_solid && !terrain->shore)) {
        abort(); // terrain_follow makes the planes that the obstacles need
    }
    int width = box.right - box.left;
    int band_rows = obstacle->shape == SHAPE_MASK ? MASK_BAND_ROWS : BAND_ROWS;
    float *inside = mem_alloc((size_t)width * band_rows, sizeof *inside);
    for (int top = box.top; top < box.bottom; top += band_rows) {
        struct box band = {box.left, top, box.right, min_int(top + band_rows, box.bottom)};
        outline_measure(obstacle, &terrain->shape, band, inside);
        for (int y = band.top; y < band.bottom; y++) {
            const float *row = inside + (y - band.top) * width;
            int first = y * terrain->shape.columns + box.left;
            if (is_solid) {
                lay_solid(row, width, terrain->shore + first, terrain->medium + first);
            } else {
                lay_shallows(obstacle, row, width, terrain->medium + first);
            }
        }
        heartbeat_beat();
    }
    free(inside);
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
        obstacles[count] = obstacle_with_size(command, &scene->settings);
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
    }
    memcpy(terrain->laid, wanted, count * sizeof *wanted);
    terrain->laid_count = count;
    terrain->revision = scene->obstacle_revision;
    return true;
}

void terrain_destroy(struct terrain *terrain) {
    free(terrain->medium);
    free(terrain->shore);
    memset(terrain, 0, sizeof *terrain);
}
