// A grid of heights as a texture of heights and slopes (see shaders/height_map.glsl).
//
// Slopes and mipmaps are made here, on the CPU, and uploaded as half floats. Every OpenGL ES 3.0 device
// can filter those, while many phones can neither draw to float textures nor filter float32 ones.
#pragma once

#include "common/gl/gl.h"
#include "protocol/predictor/layer.h"

// Zero-initialise.
struct relief {
    GLuint texture;
    int columns, rows; // of the texture: fewer than the grid's if the device's limit is lower
    float place[4];    // left, top, 1 / width, 1 / height, in metres
    float unit;        // metres for a stored height of 1
    struct buffer texels, halved;
};

// `heights` is in metres. So is `extra`, which fills the fourth channel, and may be NULL.
// Mipmaps are needed only where a cell may be smaller than a pixel.
void relief_upload(struct relief *relief, const struct layer_shape *shape, const float *heights,
                   const float *extra, bool mipmaps);
// Sets the uniforms <name>_texture, <name>_place and <name>_scale.
void relief_bind(const struct relief *relief, GLuint program, const char *name, int unit);
// Of the texture, in metres.
static inline double relief_cell(const struct relief *relief) {
    return 1 / (relief->place[2] * (double)relief->columns);
}

void relief_destroy(struct relief *relief);
