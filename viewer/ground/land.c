#include "viewer/ground/land.h"

#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"
#include "protocol/stream/shore.h"
#include "viewer/ground/blur.h"
#include "viewer/ground/lumps.h"

// In spans, from the waterline.
#define ROCK_RIM 0.012F     // within which a rock keeps the exact outline
#define ROCK_SHOULDER 0.03F // over which it rises to most of its height
#define ROCK_WAIST 0.003F   // at which it is widest, under the water
#define ROCK_DROP 0.003F    // further, at which it reaches the floor
#define SKIRT_WIDTH 0.03F   // of the part of a garden's rock that spreads under the water

// From 0 to 1: upright at the waist, and level far inland, as a stone that water has worn.
static float dome(float inland) {
    return sqrtf(-expm1f(-fmaxf(inland + ROCK_WAIST, 0) / ROCK_SHOULDER));
}

// `x` and `y` are in spans, as are the other arguments and the result.
static float rock_height(float x, float y, float inland, float rounded, float depth) {
    if (inland < -ROCK_WAIST - ROCK_DROP) {
        return -depth;
    }
    // The blurred distance has no ridge down the middle.
    float blend = (float)smooth_step(0, ROCK_RIM, inland);
    float distance = rounded > 0 ? inland + blend * (rounded - inland) : inland;
    float height = (float)LAND_ROCK_HEIGHT * 1.2F * (dome(distance) - dome(0));
    if (inland > 0) {
        // Large lumps and small ones: their heights, and how many lie along a span.
        float rough = 0.011F * lumps_at(24 * x + 9 * y, 24 * y - 9 * x) + 0.003F * lumps_at(63 * y, 63 * x);
        return clampf(height + rough * blend, 0.6F * height, (float)LAND_ROCK_HEIGHT);
    }
    return fmaxf(height - depth * (float)smooth_step(0, ROCK_DROP, -(inland + ROCK_WAIST)), -depth);
}

// Likewise for a garden's, which is steeper on some sides than on others, and goes on under the water.
// Unnamed numbers are the sizes of lumps and slopes, chosen by eye.
static float boulder_height(float x, float y, float inland, float rounded, float depth) {
    if (inland < -SKIRT_WIDTH) {
        return -depth;
    }
    float steepness = 1.15F + 1.5F * lumps_at(15 * x - 6 * y, 15 * y + 6 * x);
    if (inland < 0) {
        float sheerness = fmaxf(2.2F + 5 * lumps_at(27 * y + 8 * x, 27 * x - 8 * y), 1);
        float out =
            -inland - (float)smooth_step(0, ROCK_RIM, -inland) * fminf(rounded - inland, -0.5F * inland);
        float sunk = (float)fmax(smooth_step(0.1, 1, out * sheerness / SKIRT_WIDTH),
                                 smooth_step(0.7, 1, -inland / SKIRT_WIDTH));
        return fmaxf(-1.4F * sheerness * out - sunk * sunk * depth, -depth);
    }
    float distance =
        inland + (float)smooth_step(0, ROCK_RIM, inland) * fmaxf(rounded - inland, -0.5F * inland);
    return (float)LAND_ROCK_HEIGHT * -expm1f(-1.4F * steepness * distance / (float)LAND_ROCK_HEIGHT);
}

static float paving_height(float inland, float cell, float depth) {
    float bevel = fmaxf(0.0016F, cell);
    return inland > 0 ? (float)LAND_BANK_HEIGHT * -expm1f(-inland / bevel)
                      : depth * expm1f(inland / (2 * bevel));
}

struct land_map land_find(const struct stream *stream, double span) {
    const struct layer *layer = &stream->layers[LAYER_RIPPLE];
    struct reader in = stream_note(stream, stream->notes[NOTE_LAND].size ? NOTE_LAND : NOTE_SHORE);
    struct land_map map = {layer->shape, layer->medium, .span = (float)span};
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
    float span = map->span;
    float cell = shape->cell / span;
    float *heights = mem_alloc((look->land == LAND_GARDEN ? 4 : 2) * cells, sizeof *heights);
    float *inland = heights + cells;
    shore_distances(map->shore, shape->columns, shape->rows, inland);
    float *rounded = mem_copy(inland, cells * sizeof *inland);
    blur_plane(rounded, shape->columns, shape->rows, 0.009 / cell);
    // Waves in shallow water go as the root of its depth.
    for (size_t i = 0; i < cells; i++) {
        float speed = map->medium[i] == MEDIUM_SOLID ? 1 : (float)map->medium[i] / MEDIUM_OPEN;
        heights[i] = (float)look->floor_depth / span * fmaxf(speed * speed, 0.04F);
    }
    blur_plane(heights, shape->columns, shape->rows, 0.003 / cell);
    for (int row = 0, i = 0; row < shape->rows; row++) {
        for (int column = 0; column < shape->columns; column++, i++) {
            float x = shape->left / span + ((float)column + 0.5F) * cell;
            float y = shape->top / span + ((float)row + 0.5F) * cell;
            if (look->land == LAND_PAVING) {
                heights[i] = span * paving_height(inland[i] * cell, cell, heights[i]);
            } else if (look->land == LAND_GARDEN) {
                heights[i] = span * boulder_height(x, y, inland[i] * cell, rounded[i] * cell, heights[i]);
            } else {
                heights[i] = span * rock_height(x, y, inland[i] * cell, rounded[i] * cell, heights[i]);
            }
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
