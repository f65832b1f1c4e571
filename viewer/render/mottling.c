#include "viewer/render/mottling.h"

#include <stdlib.h>

#include "common/maths.h"
#include "common/mem.h"
#include "viewer/render/shader_constants.h"

enum {
    BLOTCH_SIDE = 12, // texels
    SIDE = BLOTCH_SIDE * MOTTLING_BLOTCHES,
};

// From 0 to 1, for a corner of the lattice.
static double value_at(int x, int y) {
    uint32_t bits =
        (uint32_t)(x % MOTTLING_BLOTCHES) * 0x9e3779b1U ^ (uint32_t)(y % MOTTLING_BLOTCHES) * 0x85ebca77U;
    bits = (bits ^ bits >> 15) * 0x2c1b3c6dU;
    return (double)bits / UINT32_MAX;
}

static double between(double from, double to, int texel) {
    return from + (to - from) * smooth_step(0, BLOTCH_SIDE, texel % BLOTCH_SIDE);
}

GLuint mottling_make(void) {
    uint8_t *texels = mem_alloc(SIDE, SIDE);
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            int left = x / BLOTCH_SIDE;
            int top = y / BLOTCH_SIDE;
            double above = between(value_at(left, top), value_at(left + 1, top), x);
            double below = between(value_at(left, top + 1), value_at(left + 1, top + 1), x);
            texels[y * SIDE + x] = (uint8_t)lround(UINT8_MAX * between(above, below, y));
        }
    }
    GLuint texture = gl_texture(&(struct gl_texture_spec){SIDE, SIDE, GL_R8, GL_RED, GL_UNSIGNED_BYTE, texels,
                                                          .smooth = true, .wrap = GL_REPEAT});
    free(texels);
    return texture;
}
