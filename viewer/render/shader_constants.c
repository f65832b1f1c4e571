#include "viewer/render/shader_constants.h"

#include "common/mem.h"
#include "protocol/notes/wall.h"
#include "viewer/render/poses.h"

#define NAMED(constant) #constant, constant

static const struct {
    const char *name;
    double value;
} reals[] = {{NAMED(WATER_INDEX)},      {NAMED(WATER_REFLECTS)}, {NAMED(LEAST_GAIN)},
             {NAMED(LADDER_HEIGHT)},    {NAMED(PLASMA_SIDE)},    {NAMED(OUTER_ROWS)},
             {NAMED(MARKINGS_COLUMNS)}, {NAMED(MARKINGS_ROWS)},  {NAMED(MARKINGS_LENGTH)},
             {NAMED(MARKINGS_WIDTH)},   {NAMED(PAINTED_ACROSS)}, {NAMED(MOTTLING_BLOTCHES)}};

static const struct {
    const char *name;
    int value;
} integers[] = {
    {NAMED(POSES_AT_ONCE)},
    {NAMED(POSE_VECTORS)},
    {NAMED(BOXES_AT_ONCE)},
    {NAMED(SQUARES_ACROSS)},
    {NAMED(PETALS_IN_RING)},
    {NAMED(PETAL_RINGS)},
    {NAMED(LANTERN_WALLS)},
    {NAMED(PLANT_TOOTHED)},
    {NAMED(PLANT_TWIG)},
    {NAMED(POSES_LEAVES)},
    {NAMED(POSES_PICTURES)},
    {NAMED(POSES_FISH)},
    {NAMED(FLOOR_PEBBLES)},
    {NAMED(FLOOR_TILES)},
    {NAMED(LAND_PAVING)},
    {NAMED(SKY_CLEAR)},
    {NAMED(SKY_TREES)},
    {NAMED(SKY_OVERCAST)},
    {NAMED(SKY_PICTURE)},
    {NAMED(MAX_MARKS)},
    {NAMED(MAX_WAVES)},
    {NAMED(WALL_MAX_OVERLAPS)},
    {NAMED(WALL_MAX_MASK_POINTS)},
};

void shader_constants_write(struct buffer *out) {
    for (int i = 0; i < COUNT_OF(reals); i++) {
        buffer_printf(out, "const float %s = float(%.9g);", reals[i].name, reals[i].value);
    }
    for (int i = 0; i < COUNT_OF(integers); i++) {
        buffer_printf(out, "const int %s = %d;", integers[i].name, integers[i].value);
    }
}
