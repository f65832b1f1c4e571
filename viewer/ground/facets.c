#include "viewer/ground/facets.h"

#include <stdlib.h>

#include "common/maths.h"
#include "common/mem.h"
#include "viewer/ground/lumps.h"

// Lengths are in spans.
#define FACET_WIDTH 0.026F
#define DEEPEST_CUT 0.005F
#define WEAR 0.0008F // the height over which an edge between two faces is rounded
#define ROUGHNESS 0.0022F
#define LEAST_KEPT 0.62F // of the rounded rock's height, or a face could dig a pit
#define MOST_TILT 0.85F  // a slope, against that of the rounded rock

struct rock {
    const struct land_map *map;
    const float *heights; // of the rounded rock, in spans
    float cell;           // in spans
};

// The height at `x`, `y` of the plane that belongs to one square of a lattice. It touches the rounded rock
// somewhere in the square, and further off curves up to `uncut`.
static float face_height(const struct rock *rock, int column, int row, float x, float y, float uncut) {
    const struct layer_shape *shape = &rock->map->shape;
    float site_x = ((float)column + lumps_chance(column, row)) * FACET_WIDTH;
    float site_y = ((float)row + lumps_chance(row, ~column)) * FACET_WIDTH;
    int cell_x =
        (int)clampf((site_x - shape->left / rock->map->span) / rock->cell, 1, (float)shape->columns - 2);
    int cell_y = (int)clampf((site_y - shape->top / rock->map->span) / rock->cell, 1, (float)shape->rows - 2);
    const float *site = rock->heights + cell_y * shape->columns + cell_x;
    if (*site < 1.5F * DEEPEST_CUT) {
        return 1;
    }
    float slope_x = (site[1] - site[-1]) / (2 * rock->cell) + MOST_TILT * (lumps_chance(~column, row) - 0.5F);
    float slope_y = (site[shape->columns] - site[-shape->columns]) / (2 * rock->cell) +
                    MOST_TILT * (lumps_chance(column, ~row) - 0.5F);
    float plane =
        *site - DEEPEST_CUT * lumps_chance(~row, ~column) + slope_x * (x - site_x) + slope_y * (y - site_y);
    float beyond = (float)smooth_step(FACET_WIDTH, 2 * FACET_WIDTH, hypotf(x - site_x, y - site_y));
    return beyond < 1 ? plane + beyond * fmaxf(uncut - plane, 0) : 1;
}

static float cut_height(const struct rock *rock, float rounded, float x, float y) {
    int column = (int)floorf(x / FACET_WIDTH);
    int row = (int)floorf(y / FACET_WIDTH);
    float uncut = 1.25F * rounded;
    float height = uncut;
    for (int down = -2; down <= 2; down++) {
        for (int across = -2; across <= 2; across++) {
            height = (float)smooth_min(
                height, face_height(rock, column + across, row + down, x, y, uncut + WEAR), WEAR);
        }
    }
    height += ROUGHNESS * (lumps_at(70 * x + 30 * y, 70 * y - 30 * x) + 0.4F * lumps_at(190 * y, 190 * x));
    return clampf(height, LEAST_KEPT * rounded, fminf(1.6F * rounded, (float)LAND_ROCK_HEIGHT));
}

void facets_cut(const struct land_map *map, struct ground *ground) {
    const struct layer_shape *shape = &map->shape;
    if (shape->columns < 3 || shape->rows < 3) {
        return;
    }
    float *rounded = mem_alloc((size_t)shape->columns * shape->rows, sizeof *rounded);
    for (int i = 0; i < shape->columns * shape->rows; i++) {
        rounded[i] = ground->heights[i] / map->span;
    }
    struct rock rock = {map, rounded, shape->cell / map->span};
    for (int row = 0, i = 0; row < shape->rows; row++) {
        for (int column = 0; column < shape->columns; column++, i++) {
            if (rounded[i] > 0 && ground->turf[i] == 0) {
                float x = shape->left / map->span + ((float)column + 0.5F) * rock.cell;
                float y = shape->top / map->span + ((float)row + 0.5F) * rock.cell;
                ground->heights[i] = map->span * cut_height(&rock, rounded[i], x, y);
            }
        }
    }
    free(rounded);
}
