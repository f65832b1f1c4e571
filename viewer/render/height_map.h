// A grid of heights as a texture of heights and slopes (see shaders/shared/height_map.glsl).
//
// Slopes and mipmaps are made here, on the CPU, and uploaded as half floats. Every OpenGL ES 3.0 device
// can filter those, while many phones can neither draw to float textures nor filter float32 ones.
#pragma once

#include "common/gl/gl.h"
#include "protocol/predictor/layer.h"

enum {
    HEIGHT_MAP_MIPMAPS = 5 // at the most
};

// Zero-initialise.
struct height_map {
    GLuint texture;
    int columns, rows; // of the texture: fewer than the grid's if the device's limit is lower
    float place[4];    // left, top, 1 / width, 1 / height, in metres
    float unit;        // metres for a stored height of 1
    int mipmaps;
    bool slopes_only;
    struct buffer texels, halved;
};

struct height_detail {
    int halvings;     // before the first level
    int mipmaps;      // levels after that: for where a cell may be smaller than a pixel or a ray of light
    bool slopes_only; // which is half the bytes. Heights then read as 0, and `extra` as anything
};

// `heights` is in metres. So is `extra`, which fills the fourth channel, and may be NULL.
void height_map_upload(struct height_map *map, const struct layer_shape *shape, const float *heights,
                       const float *extra, struct height_detail detail);
// Of its uniforms.
struct height_map_names {
    const char *texture, *place, *scale;
};
#define HEIGHT_MAP_NAMES(name) ((struct height_map_names){name "_texture", name "_place", name "_scale"})
void height_map_bind(const struct height_map *map, GLuint program, struct height_map_names names, int unit);
// Of the texture, in metres.
static inline double height_map_cell(const struct height_map *map) {
    return 1 / (map->place[2] * (double)map->columns);
}

void height_map_destroy(struct height_map *map);
