// Numbers that both C and GLSL use. Every shader gets them under the same names, along with some limits and
// choices of the protocol's.
#pragma once

#include "common/buffer.h"

#define WATER_INDEX 1.333
#define WATER_REFLECTS 0.02 // of the light that strikes it head on
#define LEAST_GAIN 4.0      // below this ripple_gain, the pool gives ripples more lean, so that they show
#define LADDER_HEIGHT 1.1   // lengths of the pond: from the top, reflections are as seen from there
#define MOST_SWAY 0.007     // spans, that a plant moves in the wind

enum {
    PLASMA_SIDE = 512,      // texels of the bump map
    OUTER_ROWS = 19,        // of the water's mesh, on each side of the pond
    POSES_AT_ONCE = 26,     // in one draw
    BOXES_AT_ONCE = 128,    // likewise
    SQUARES_ACROSS = 256,   // the width of classifier.h's texture
    PAINTED_ACROSS = 8,     // tiles, in painted.h's texture
    MOTTLING_BLOTCHES = 32, // across mottling.h's
    SKY_PICTURE = -1,       // the user's own, beside enum sky

    // A flower is a row for each petal, and one for its heart.
    PETALS_IN_RING = 8,
    PETAL_RINGS = 4,

    // A lantern is a row for its raft and one for its candle, and then the insides and outsides of its walls.
    LANTERN_WALLS = 4,

    // Kinds of plant.
    PLANT_SMOOTH = 0,
    PLANT_TOOTHED = 1,
    PLANT_TWIG = 2,
};

// As GLSL.
void shader_constants_write(struct buffer *out);
