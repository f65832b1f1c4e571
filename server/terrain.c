#include "server/terrain.h"

#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"
#include "protocol/stream.h"
#include "server/outline.h"

static void lay_solid(struct terrain *terrain, const float *inside, int first) {
    for (int x = 0; x < terrain->shape.columns; x++) {
        int level = (int)clampf(SHORE_LEVEL + 0.5F + SHORE_STEPS_PER_CELL * inside[x], 0, 255);
        terrain->shore[first + x] = (uint8_t)max_int(terrain->shore[first + x], level);
        if (inside[x] > 0) {
            terrain->medium[first + x] = MEDIUM_SOLID;
        }
    }
}

static void lay_shallows(struct terrain *terrain, const struct obstacle *obstacle, const float *inside,
                         int first) {
    // A shape's edge is a cell wide. A mask's greys span the whole range.
    float edge = obstacle->shape == SHAPE_MASK ? OUTLINE_MASK_RANGE : 1;
    for (int x = 0; x < terrain->shape.columns; x++) {
        double cover = clamp(0.5 + inside[x] / edge, 0, 1);
        int speed = max_int(1, (int)lround(MEDIUM_OPEN * (1 - cover * (1 - obstacle->speed_factor))));
        terrain->medium[first + x] = (uint8_t)min_int(terrain->medium[first + x], speed);
    }
}

static void lay(struct terrain *terrain, const struct obstacle *obstacle) {
    const struct layer_shape *shape = &terrain->shape;
    size_t cells = (size_t)shape->columns * shape->rows;
    bool solid = obstacle->speed_factor == 0;
    if (!terrain->medium) {
        terrain->medium = memset(mem_alloc(cells, 1), MEDIUM_OPEN, cells);
    }
    if (solid && !terrain->shore) {
        terrain->shore = mem_alloc(cells, 1);
    }
    float inside[LAYER_MAX_SIDE];
    for (int y = 0; y < shape->rows; y++) {
        if (!outline_row(obstacle, shape, y, inside)) {
            continue;
        }
        if (solid) {
            lay_solid(terrain, inside, y * shape->columns);
        } else {
            lay_shallows(terrain, obstacle, inside, y * shape->columns);
        }
    }
}

bool terrain_follow(struct terrain *terrain, const struct scene *scene, const struct layer_shape *shape) {
    if (terrain->revision == scene->obstacle_revision && layer_same_grid(&terrain->shape, shape)) {
        return false;
    }
    terrain_destroy(terrain);
    terrain->shape = *shape;
    terrain->revision = scene->obstacle_revision;
    const struct command *command;
    for (int cursor = 0; (command = scene_next(scene, OP_OBSTACLE, &cursor));) {
        lay(terrain, &command->as.obstacle);
    }
    return true;
}

void terrain_destroy(struct terrain *terrain) {
    free(terrain->medium);
    free(terrain->shore);
    terrain->medium = NULL;
    terrain->shore = NULL;
}
