#include "server/life/clearance.h"

#include <stdlib.h>

#include "common/mem.h"
#include "protocol/stream/shore.h"
#include "protocol/stream/stream.h"

enum {
    MAX_SIDE = 512,    // cells: a finer grid is shrunk
    MOST_STRIDES = 12, // in one run
};

// Each cell takes the most landward of those that it covers, so that no thin wall is lost.
static uint8_t *shrink_shore(const struct clearance *clearance, const struct terrain *terrain, int factor) {
    uint8_t *shore = mem_alloc(clearance->columns, clearance->rows);
    for (int y = 0, i = 0; y < terrain->shape.rows; y++) {
        for (int x = 0; x < terrain->shape.columns; x++, i++) {
            int level = terrain->shore[i];
            if (terrain->medium[i] == MEDIUM_SOLID) {
                level = max_int(level, SHORE_LEVEL + SHORE_STEPS_PER_CELL / 2);
            }
            uint8_t *cell = &shore[y / factor * clearance->columns + x / factor];
            *cell = (uint8_t)max_int(*cell, SHORE_LEVEL + (int)floor((double)(level - SHORE_LEVEL) / factor));
        }
    }
    return shore;
}

static double inside_edges(const struct clearance *clearance, struct vec at) {
    return fmin(fmin(at.x, clearance->size.x - at.x), fmin(at.y, clearance->size.y - at.y));
}

bool clearance_follow(struct clearance *clearance, const struct terrain *terrain) {
    const struct layer_shape *shape = &terrain->shape;
    if (clearance->cells && clearance->revision == terrain->revision &&
        layer_same_grid(&clearance->shape, shape)) {
        return false;
    }
    clearance_destroy(clearance);
    int factor = (max_int(shape->columns, shape->rows) + MAX_SIDE - 1) / MAX_SIDE;
    *clearance = (struct clearance){
        .columns = max_int((shape->columns + factor - 1) / factor, 2),
        .rows = max_int((shape->rows + factor - 1) / factor, 2),
        .cell = (double)shape->cell * factor,
        .size = {(double)shape->cell * shape->columns, (double)shape->cell * shape->rows},
        .has_land = terrain->shore != NULL,
        .shape = *shape,
        .revision = terrain->revision,
    };
    clearance->cells = mem_alloc((size_t)clearance->columns * clearance->rows, sizeof(float));
    uint8_t *shore = terrain->shore ? shrink_shore(clearance, terrain, factor) : NULL;
    shore_distances(shore, clearance->columns, clearance->rows, clearance->cells);
    free(shore);
    for (int y = 0, i = 0; y < clearance->rows; y++) {
        for (int x = 0; x < clearance->columns; x++, i++) {
            struct vec at = {(x + 0.5) * clearance->cell, (y + 0.5) * clearance->cell};
            clearance->cells[i] =
                (float)fmin(-clearance->cells[i] * clearance->cell, inside_edges(clearance, at));
            if (clearance->cells[i] > clearance->most) {
                clearance->most = clearance->cells[i];
                clearance->roomiest = at;
            }
        }
    }
    return true;
}

double clearance_at(const struct clearance *clearance, struct vec at) {
    double x = clamp(at.x / clearance->cell - 0.5, 0, clearance->columns - 1);
    double y = clamp(at.y / clearance->cell - 0.5, 0, clearance->rows - 1);
    int column = min_int((int)x, clearance->columns - 2);
    int row = min_int((int)y, clearance->rows - 2);
    const float *upper = clearance->cells + row * clearance->columns + column;
    double between = bilinear(upper, upper + clearance->columns, x - column, y - row);
    return fmin(between, inside_edges(clearance, at));
}

struct vec clearance_slope(const struct clearance *clearance, struct vec at, double reach) {
    double span = fmax(reach, clearance->cell / 2);
    struct vec rise = {
        clearance_at(clearance, (struct vec){at.x + span, at.y}) -
            clearance_at(clearance, (struct vec){at.x - span, at.y}),
        clearance_at(clearance, (struct vec){at.x, at.y + span}) -
            clearance_at(clearance, (struct vec){at.x, at.y - span}),
    };
    return vec_scale(rise, 0.5 / span);
}

double clearance_run(const struct clearance *clearance, struct vec from, struct vec way, double margin,
                     double longest) {
    double least_stride = longest / MOST_STRIDES;
    double run = 0;
    double room = clearance_at(clearance, from) - margin;
    while (run + room < longest) {
        double stride = fmax(room, fmin(least_stride, 2 * margin)); // so as to step over no wall
        double next_room = clearance_at(clearance, vec_along(from, way, run + stride)) - margin;
        if (next_room < 0) {
            return fmin(run + stride * fmax(room, 0) / (fmax(room, 0) - next_room), longest);
        }
        run += stride;
        room = next_room;
    }
    return longest;
}

bool clearance_is_open(const struct clearance *clearance, struct vec from, struct vec to, double margin) {
    double distance = vec_distance(to, from);
    return clearance_run(clearance, from, vec_unit(vec_sub(to, from)), margin, distance) >= distance;
}

struct vec clearance_step(const struct clearance *clearance, struct vec from, struct vec step) {
    return vec_add(from, vec_limit(step, fmax(0.5 * clearance_at(clearance, from), 0)));
}

void clearance_destroy(struct clearance *clearance) {
    free(clearance->cells);
    *clearance = (struct clearance){0};
}
