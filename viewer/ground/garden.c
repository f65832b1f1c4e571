#include "viewer/ground/garden.h"

#include <stdlib.h>

#include "common/maths.h"
#include "common/mem.h"
#include "common/random.h"
#include "viewer/ground/blur.h"

// Lengths are in lengths of the pond.
#define TURF_HEIGHT (1.02 * LAND_BANK_HEIGHT) // so that it hides the wall of the bank beyond
#define TURF_SLOPE 0.01                       // over which it rises from the water
#define STONE_SPACING 0.006                   // between places that are tried for a stone
#define STONE_INSET 0.5                       // how far inland a stone's centre is, in its radii
#define STONE_PACKING 0.8                     // of two stones' radii: how close they may be
#define HOLLOW_WIDTH 0.005                    // of what is shaded for lying lower than its surroundings
enum {
    MAX_STONES = 1000
};

// Large ones are laid first, and the gaps are filled with smaller.
static const struct {
    double least, most; // radii
    double chance;
} stone_sizes[] = {{0.024, 0.036, 0.025}, {0.014, 0.022, 0.14}, {0.007, 0.012, 0.9}};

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
        if (hypot(stones[i].x - stone.x, stones[i].y - stone.y) <
            STONE_PACKING * (stones[i].radius + stone.radius)) {
            return false;
        }
    }
    return true;
}

// Returns how many. `scale` is the cells in a length of the pond.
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

// A worn, lopsided dome, of which a little lies under the water. Its proportions were chosen by eye.
static void lay_stone(const struct layer_shape *shape, struct stone stone, uint64_t seed,
                      struct ground *ground) {
    double lift = TURF_HEIGHT * shape->cell * max_int(shape->columns, shape->rows); // or turf would bury it
    double angle = 2 * PI * random_next(&seed);
    double stretch = 1.05 + 0.25 * random_next(&seed);
    double phase = 2 * PI * random_next(&seed);
    double height = stone.radius * shape->cell * (0.55 + 0.25 * random_next(&seed)) + 0.7 * lift;
    float shade = (float)(0.6 + 0.75 * random_next(&seed));
    int reach = (int)(2 * stone.radius) + 2;
    for (int y = max_int((int)stone.y - reach, 0); y < min_int((int)stone.y + reach, shape->rows); y++) {
        for (int x = max_int((int)stone.x - reach, 0); x < min_int((int)stone.x + reach, shape->columns);
             x++) {
            double along = ((x - stone.x) * cos(angle) + (y - stone.y) * sin(angle)) / stretch;
            double across = ((y - stone.y) * cos(angle) - (x - stone.x) * sin(angle)) * stretch;
            double around = atan2(across, along);
            double out = hypot(along, across) / stone.radius *
                         (1 + 0.07 * sin(3 * around + phase) + 0.035 * sin(4 * around + 5 * phase));
            double dome = out < 1 ? pow(1 - pow(out, 2.3), 0.6) : -12 * (out - 1);
            float z = (float)(height * (dome - 0.12));
            int i = y * shape->columns + x;
            ground->inland[i] = fmaxf(ground->inland[i], (float)((0.97 - out) * stone.radius * shape->cell));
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
        float sunk = (around[i] - fmaxf(ground->heights[i], 0)) / (float)(HOLLOW_WIDTH * map->length);
        ground->shade[i] *= clampf(1 - 1.1F * sunk, 0.3F, 1);
    }
    free(around);
}

void garden_build(const struct land_map *map, struct ground *ground) {
    const struct layer_shape *shape = &map->shape;
    double scale = map->length / shape->cell;
    find_bank(shape, ground);
    for (int i = 0; i < shape->columns * shape->rows; i++) {
        ground->shade[i] = 1;
        if (ground->turf[i] > 0) {
            double low = fmax(1 - ground->inland[i] / (TURF_SLOPE * map->length), 0);
            ground->heights[i] = (float)(TURF_HEIGHT * map->length * (1 - low * low));
        }
    }
    struct stone stones[MAX_STONES];
    int count = place_stones(shape, ground, scale, stones);
    for (int i = 0; i < count; i++) {
        lay_stone(shape, stones[i], i, ground);
    }
    shade_hollows(map, scale, ground);
}
