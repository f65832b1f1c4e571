#include "viewer/ground/land.h"

#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"
#include "protocol/stream/shore.h"
#include "viewer/ground/blur.h"

// In lengths of the pond, from the waterline.
#define ROCK_RIM 0.012F     // within which a rock keeps the exact outline
#define ROCK_SHOULDER 0.03F // over which it rises to most of its height
#define ROCK_WAIST 0.003F   // at which it is widest, under the water
#define ROCK_DROP 0.003F    // further, at which it reaches the floor

static float ease(float share) {
    return share * share * (3 - 2 * share);
}

// From 0 to 1.
static float lattice_chance(int x, int y) {
    uint32_t bits = (uint32_t)x * 0x9e3779b1U + (uint32_t)y * 0x85ebca77U;
    bits = (bits ^ bits >> 15) * 0x2c1b3c6dU;
    bits = (bits ^ bits >> 13) * 0x297a2d39U;
    return (float)(bits >> 8) * 0x1p-24F;
}

// Smooth, from -0.5 to 0.5, with a lump to a lattice cell.
static float lumps(float x, float y) {
    int column = (int)floorf(x);
    int row = (int)floorf(y);
    const float upper[2] = {lattice_chance(column, row), lattice_chance(column + 1, row)};
    const float lower[2] = {lattice_chance(column, row + 1), lattice_chance(column + 1, row + 1)};
    return (float)bilinear(upper, lower, ease(x - (float)column), ease(y - (float)row)) - 0.5F;
}

// From 0 to 1: upright at the waist, and level far inland, as a stone that water has worn.
static float dome(float inland) {
    return sqrtf(-expm1f(-fmaxf(inland + ROCK_WAIST, 0) / ROCK_SHOULDER));
}

// `x` and `y` are in lengths of the pond, as are the other arguments and the result.
static float rock_height(float x, float y, float inland, float rounded, float depth) {
    if (inland < -ROCK_WAIST - ROCK_DROP) {
        return -depth;
    }
    // The blurred distance has no ridge down the middle.
    float blend = ease(clampf(inland / ROCK_RIM, 0, 1));
    float distance = rounded > 0 ? inland + blend * (rounded - inland) : inland;
    float height = (float)LAND_ROCK_HEIGHT * 1.2F * (dome(distance) - dome(0));
    if (inland > 0) {
        // Large lumps and small ones: their heights, and how many lie along the pond.
        float rough = 0.011F * lumps(24 * x + 9 * y, 24 * y - 9 * x) + 0.003F * lumps(63 * y, 63 * x);
        return clampf(height + rough * blend, 0.6F * height, (float)LAND_ROCK_HEIGHT);
    }
    return fmaxf(height - depth * ease(clampf(-(inland + ROCK_WAIST) / ROCK_DROP, 0, 1)), -depth);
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

struct ground land_build(const struct land_map *map, const struct look *look) {
    const struct layer_shape *shape = &map->shape;
    size_t cells = (size_t)shape->columns * shape->rows;
    float length = map->length;
    float cell = shape->cell / length;
    float *heights = mem_alloc((look->land == LAND_GARDEN ? 4 : 2) * cells, sizeof *heights);
    float *inland = heights + cells;
    shore_distances(map->shore, shape->columns, shape->rows, inland);
    float *rounded = mem_copy(inland, cells * sizeof *inland);
    blur_plane(rounded, shape->columns, shape->rows, 0.009 / cell);
    // Waves in shallow water go as the root of its depth.
    for (size_t i = 0; i < cells; i++) {
        float speed = map->medium[i] == MEDIUM_SOLID ? 1 : (float)map->medium[i] / MEDIUM_OPEN;
        heights[i] = (float)look->floor_depth / length * fmaxf(speed * speed, 0.04F);
    }
    blur_plane(heights, shape->columns, shape->rows, 0.003 / cell);
    for (int row = 0, i = 0; row < shape->rows; row++) {
        for (int column = 0; column < shape->columns; column++, i++) {
            float x = shape->left / length + ((float)column + 0.5F) * cell;
            float y = shape->top / length + ((float)row + 0.5F) * cell;
            heights[i] = length * (look->land != LAND_PAVING
                                       ? rock_height(x, y, inland[i] * cell, rounded[i] * cell, heights[i])
                                       : paving_height(inland[i] * cell, cell, heights[i]));
            inland[i] *= shape->cell;
        }
    }
    free(rounded);
    struct ground ground = {.heights = heights, .inland = inland};
    if (look->land == LAND_GARDEN) {
        ground.turf = inland + cells;
        ground.shade = ground.turf + cells;
    }
    return ground;
}
