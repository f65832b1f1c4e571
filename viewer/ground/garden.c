#include "viewer/ground/garden.h"

#include <stdlib.h>

#include "common/maths.h"
#include "common/mem.h"
#include "common/random.h"
#include "viewer/ground/blur.h"
#include "viewer/ground/facets.h"

// Lengths are in spans.
#define TURF_HEIGHT (1.02 * LAND_BANK_HEIGHT) // so that it hides the wall of the bank beyond
#define TURF_SLOPE 0.01                       // over which it rises from the water
#define STONE_SPACING 0.006                   // between places that are tried for a stone
#define STONE_INSET 0.5                       // how far inland a stone's centre is, in its radii
#define STONE_PACKING 0.8                     // of two stones' radii: how close they may be
#define LEAST_RADIUS 1.8                      // cells: a smaller stone would be a blur
#define HOLLOW_WIDTH 0.005                    // of what is shaded for lying lower than its surroundings
enum {
    MAX_STONES = 4000,
    STONE_SIDES = 6,
};

// Large ones are laid first, and the gaps are filled with smaller.
static const struct {
    double least, most; // radii
    double chance;
} stone_sizes[] = {{0.026, 0.04, 0.03}, {0.016, 0.025, 0.16}, {0.009, 0.014, 0.9}};

struct stone {
    double x, y, radius; // in cells
};

// Marks in `turf` all the land that is joined to an edge.
static void find_bank(const struct layer_shape *shape, struct ground *ground) {
    int columns = shape->columns;
    int *stack = mem_alloc((size_t)columns * shape->rows, sizeof *stack);
    int count = 0;
    for (int i = 0; i < columns * shape->rows; i++) {
        bool at_edge =
            i < columns || i / columns == shape->rows - 1 || i % columns == 0 || i % columns == columns - 1;
        if (at_edge && ground->inland[i] > 0) {
            ground->turf[i] = 1;
            stack[count++] = i;
        }
    }
    while (count) {
        int cell = stack[--count];
        const int beside[] = {cell - 1, cell + 1, cell - columns, cell + columns};
        for (int k = 0; k < COUNT_OF(beside); k++) {
            int i = beside[k];
            if (i >= 0 && i < columns * shape->rows && ground->inland[i] > 0 && ground->turf[i] == 0) {
                ground->turf[i] = 1;
                stack[count++] = i;
            }
        }
    }
    free(stack);
}

static bool has_room(const struct stone *stones, int count, struct stone stone) {
    for (int i = 0; i < count; i++) {
        if (squared(stones[i].x - stone.x) + squared(stones[i].y - stone.y) <
            squared(STONE_PACKING * (stones[i].radius + stone.radius))) {
            return false;
        }
    }
    return true;
}

// Returns how many. `scale` is the cells in a span.
static int place_stones(const struct layer_shape *shape, const struct ground *ground, double scale,
                        struct stone stones[MAX_STONES]) {
    int count = 0;
    int stride = max_int((int)lround(STONE_SPACING * scale), 1);
    for (int size = 0; size < COUNT_OF(stone_sizes); size++) {
        for (int y = 1; y + 1 < shape->rows; y += stride) {
            for (int x = 1; x + 1 < shape->columns && count < MAX_STONES; x += stride) {
                int i = y * shape->columns + x;
                const float *inland = ground->inland + i;
                uint64_t seed = (uint64_t)size << 32 | (uint64_t)i;
                if (ground->turf[i] == 0 || *inland / shape->cell > 1.5 * stride ||
                    random_next(&seed) > stone_sizes[size].chance) {
                    continue;
                }
                double radius =
                    scale * (stone_sizes[size].least +
                             random_next(&seed) * (stone_sizes[size].most - stone_sizes[size].least));
                radius = fmax(radius, LEAST_RADIUS);
                double inward =
                    atan2f(inland[shape->columns] - inland[-shape->columns], inland[1] - inland[-1]);
                double inset = STONE_INSET * radius * (0.8 + random_next(&seed)) - *inland / shape->cell;
                struct stone stone = {x + inset * cos(inward), y + inset * sin(inward), radius};
                if (has_room(stones, count, stone)) {
                    stones[count++] = stone;
                }
            }
        }
    }
    return count;
}

// 1 on the outline of a stone with these sides, and 0 at its centre. Its corners are a little rounded.
static double outward(const double sides[STONE_SIDES][2], double x, double y) {
    double out = 0;
    for (int side = 0; side < STONE_SIDES; side++) {
        out = -smooth_min(-out, -(sides[side][0] * x + sides[side][1] * y), 0.22);
    }
    return out;
}

// A worn block with a tilted top, of which a little lies under the water. Its proportions were chosen by eye.
static void lay_stone(const struct land_map *map, struct stone stone, uint64_t seed, struct ground *ground) {
    const struct layer_shape *shape = &map->shape;
    double lift = fmin(TURF_HEIGHT * map->span, 0.7 * stone.radius * shape->cell); // or turf would bury it
    double angle = 2 * PI * random_next(&seed);
    double sides[STONE_SIDES][2]; // the way that each faces, over its distance from the centre
    for (int side = 0; side < STONE_SIDES; side++) {
        double turn = 2 * PI * (side + random_between(&seed, -0.3, 0.3)) / STONE_SIDES;
        double distance = stone.radius * random_between(&seed, 0.85, 1.1) * (1 + 0.18 * cos(2 * turn));
        sides[side][0] = cos(angle + turn) / distance;
        sides[side][1] = sin(angle + turn) / distance;
    }
    double tilt_x = random_between(&seed, -0.3, 0.3) / stone.radius;
    double tilt_y = random_between(&seed, -0.3, 0.3) / stone.radius;
    double steepness = random_between(&seed, 1.6, 2.8);
    double height = stone.radius * shape->cell * random_between(&seed, 0.22, 0.45) + 0.75 * lift;
    float shade = (float)random_between(&seed, 0.65, 1.4);
    int reach = (int)(2.4 * stone.radius) + 2;
    for (int y = max_int((int)stone.y - reach, 0); y < min_int((int)stone.y + reach, shape->rows); y++) {
        for (int x = max_int((int)stone.x - reach, 0); x < min_int((int)stone.x + reach, shape->columns);
             x++) {
            double out = outward(sides, x - stone.x, y - stone.y);
            double top = 1.1 + tilt_x * (x - stone.x) + tilt_y * (y - stone.y) - 0.2 * out * out;
            double flank = steepness * (1 - out) - 30 * squared(fmax(out - 1.25, 0));
            float z = (float)(height * smooth_min(top, flank, 0.4));
            int i = y * shape->columns + x;
            ground->inland[i] = fmaxf(ground->inland[i], (float)((1 - out) * stone.radius * shape->cell));
            float showing = clampf((z - ground->heights[i]) / shape->cell + 0.5F, 0, 1);
            ground->turf[i] *= 1 - showing;
            ground->shade[i] += (shade - ground->shade[i]) * showing;
            ground->heights[i] = fmaxf(ground->heights[i], z);
        }
    }
}

static void shade_hollows(const struct land_map *map, double scale, struct ground *ground) {
    size_t cells = (size_t)map->shape.columns * map->shape.rows;
    float *around = mem_alloc(cells, sizeof *around);
    for (size_t i = 0; i < cells; i++) {
        around[i] = fmaxf(ground->heights[i], 0);
    }
    blur_plane(around, map->shape.columns, map->shape.rows, HOLLOW_WIDTH * scale);
    for (size_t i = 0; i < cells; i++) {
        float sunk = (around[i] - fmaxf(ground->heights[i], 0)) / (float)(HOLLOW_WIDTH * map->span);
        ground->shade[i] *= clampf(1 - 1.1F * sunk, 0.3F, 1);
    }
    free(around);
}

void garden_build(const struct land_map *map, struct ground *ground) {
    const struct layer_shape *shape = &map->shape;
    double scale = map->span / shape->cell;
    find_bank(shape, ground);
    for (int i = 0; i < shape->columns * shape->rows; i++) {
        ground->shade[i] = 1;
        if (ground->turf[i] > 0) {
            double low = fmax(1 - ground->inland[i] / (TURF_SLOPE * map->span), 0);
            ground->heights[i] = (float)(TURF_HEIGHT * map->span * (1 - low * low));
        }
    }
    facets_cut(map, ground);
    struct stone *stones = mem_alloc(MAX_STONES, sizeof *stones);
    int count = place_stones(shape, ground, scale, stones);
    for (int i = 0; i < count; i++) {
        lay_stone(map, stones[i], i, ground);
    }
    free(stones);
    shade_hollows(map, scale, ground);
}
