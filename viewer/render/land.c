#include "viewer/render/land.h"

#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"
#include "protocol/stream/shore.h"

// In lengths of the pond, from the waterline.
#define ROCK_RIM 0.012F     // within which a rock keeps the exact outline
#define ROCK_SHOULDER 0.02F // over which it rises to most of its height
#define ROCK_DROP 0.022F    // at which it reaches the floor
#define ROCK_FOOT 0.06F     // beyond which nothing of it is left

// A box blur along rows and then columns, twice, which is close to a Gaussian.
static void blur(float *plane, int columns, int rows, int radius) {
    float line[LAYER_MAX_SIDE] = {0};
    for (int pass = 0; pass < 4; pass++) {
        int count = pass % 2 ? rows : columns;
        int stride = pass % 2 ? columns : 1;
        for (int other = 0; other < (pass % 2 ? columns : rows); other++) {
            float *values = plane + other * (pass % 2 ? 1 : columns);
            double sum = 0;
            for (int i = 0; i < count; i++) {
                line[i] = values[i * stride];
            }
            for (int i = -radius; i <= radius; i++) {
                sum += values[max_int(0, min_int(i, count - 1)) * stride];
            }
            for (int i = 0; i < count; i++) {
                values[i * stride] = (float)(sum / (2 * radius + 1));
                sum += line[min_int(i + radius + 1, count - 1)] - line[max_int(i - radius, 0)];
            }
        }
    }
}

// From 0 to 1.
static float lattice_chance(int x, int y, int seed) {
    uint32_t bits = (uint32_t)x * 0x9e3779b1U + (uint32_t)y * 0x85ebca77U + (uint32_t)seed * 0xc2b2ae3dU;
    bits = (bits ^ bits >> 15) * 0x2c1b3c6dU;
    bits = (bits ^ bits >> 13) * 0x297a2d39U;
    return (float)(bits >> 8) * 0x1p-24F;
}

// The highest of some tilted, slightly domed faces, one to a lattice cell: it reads as broken stone.
static float crags(float x, float y) {
    float highest = -1;
    for (int j = (int)floorf(y) - 1; j <= (int)floorf(y) + 1; j++) {
        for (int i = (int)floorf(x) - 1; i <= (int)floorf(x) + 1; i++) {
            float dx = x - (float)i - lattice_chance(i, j, 0);
            float dy = y - (float)j - lattice_chance(i, j, 1);
            float d2 = dx * dx + dy * dy;
            highest = fmaxf(highest, 0.4F * lattice_chance(i, j, 2) + dx * (lattice_chance(i, j, 3) - 0.5F) +
                                         dy * (lattice_chance(i, j, 4) - 0.5F) - 0.9F * d2 * d2);
        }
    }
    return highest;
}

// `x` and `y` are in lengths of the pond, as are the other arguments and the result.
static float rock_height(float x, float y, float inland, float rounded, float depth) {
    if (inland < -ROCK_FOOT) {
        return -depth;
    }
    // The blurred distance has no ridge down the middle.
    float blend = clampf(fabsf(inland) / ROCK_RIM, 0, 1);
    float distance = inland;
    if (inland * rounded > 0) {
        distance += blend * blend * (3 - 2 * blend) * (rounded - inland);
    }
    // Large crags and small ones: their heights, and how many lie along the pond.
    float rough = (0.016F * crags(22 * x, 22 * y) + 0.004F * crags(61 * y, 61 * x)) * blend;
    if (distance > 0) {
        float dome = 0.75F * (float)LAND_ROCK_HEIGHT * -expm1f(-distance / ROCK_SHOULDER);
        return clampf(dome + rough, 0.6F * dome, (float)LAND_ROCK_HEIGHT);
    }
    float fall = 1.5F * distance + depth * powf(distance / ROCK_DROP, 3);
    return fmaxf(fminf(fall + 2 * rough, 0.6F * fall), -depth);
}

static float paving_height(float inland, float cell, float depth) {
    float bevel = fmaxf(0.0016F, cell);
    return inland > 0 ? (float)LAND_BANK_HEIGHT * -expm1f(-inland / bevel)
                      : depth * expm1f(inland / (2 * bevel));
}

struct land_map land_find(const struct stream *stream) {
    const struct layer *layer = &stream->layers[LAYER_RIPPLE];
    struct reader in = stream_note(stream, stream->notes[NOTE_LAND].size ? NOTE_LAND : NOTE_SHORE);
    struct land_map map = {layer->shape, layer->medium,
                           .length = fmaxf(stream->pond.width, stream->pond.height)};
    if (stream->notes[NOTE_LAND].size) {
        map.shape = layer_shape_read(&in);
        map.medium = map.shape.columns ? reader_bytes(&in, (size_t)map.shape.columns * map.shape.rows) : NULL;
        map.medium = in.failed ? NULL : map.medium;
    }
    map.shore = in.left == (size_t)map.shape.columns * map.shape.rows ? in.data : NULL;
    return map;
}

void land_build(const struct land_map *map, const struct look *look, float *heights, float *inland) {
    const struct layer_shape *shape = &map->shape;
    size_t cells = (size_t)shape->columns * shape->rows;
    float length = map->length;
    float cell = shape->cell / length;
    shore_distances(map->shore, shape->columns, shape->rows, inland);
    float *rounded = mem_copy(inland, cells * sizeof *inland);
    blur(rounded, shape->columns, shape->rows, (int)clampf(0.007F / cell, 1, 64));
    // Waves in shallow water go as the root of its depth.
    for (size_t i = 0; i < cells; i++) {
        float speed = map->medium[i] == MEDIUM_SOLID ? 1 : (float)map->medium[i] / MEDIUM_OPEN;
        heights[i] = (float)look->floor_depth / length * fmaxf(speed * speed, 0.04F);
    }
    blur(heights, shape->columns, shape->rows, (int)clampf(0.003F / cell, 1, 64));
    for (int row = 0, i = 0; row < shape->rows; row++) {
        for (int column = 0; column < shape->columns; column++, i++) {
            float x = shape->left / length + ((float)column + 0.5F) * cell;
            float y = shape->top / length + ((float)row + 0.5F) * cell;
            heights[i] = length * (look->land == LAND_ROCK
                                       ? rock_height(x, y, inland[i] * cell, rounded[i] * cell, heights[i])
                                       : paving_height(inland[i] * cell, cell, heights[i]));
            inland[i] *= shape->cell;
        }
    }
    free(rounded);
}
