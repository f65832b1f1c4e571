#include "viewer/render/plants.h"

#include <stdlib.h>

#include "common/maths.h"
#include "common/mem.h"
#include "common/random.h"

// Lengths are in lengths of the pond.
#define SPACING 0.026
#define REACH 0.62       // beyond the pond's edges
#define FROM_WATER 0.012 // at the least
#define BED_WIDTH 0.09   // plants of a kind grow together, in beds about this wide

static const struct species {
    float size, width, droop, toothing;
    float colour[3]; // linear light
} species[] = {
    {.size = 0.085F, .width = 0.02F, .droop = 1.5F, .colour = {0.13F, 0.22F, 0.035F}}, // sedge
    {.size = 0.05F, .width = 0.17F, .droop = 1.5F, .colour = {0.05F, 0.15F, 0.05F}},   // hosta
    {.size = 0.075F, .width = 0.12F, .droop = 1.45F, .toothing = 1, .colour = {0.07F, 0.19F, 0.025F}}, // fern
    {.size = 0.09F, .width = 0.032F, .droop = 0.7F, .colour = {0.06F, 0.17F, 0.05F}},                  // iris
    {.size = 0.07F, .width = 0.024F, .droop = 1.9F, .colour = {0.22F, 0.27F, 0.04F}}, // golden grass
};

static uint64_t seed_of(int x, int y) {
    return (uint64_t)(uint32_t)x << 32 | (uint32_t)y;
}

// `x` and `y` are in metres.
static bool is_turf(const struct ground *ground, const struct layer_shape *shape, double x, double y,
                    double length) {
    int column = (int)clamp((x - shape->left) / shape->cell, 0, shape->columns - 1);
    int row = (int)clamp((y - shape->top) / shape->cell, 0, shape->rows - 1);
    int i = row * shape->columns + column;
    return ground->turf && ground->turf[i] > 0.9F && ground->inland[i] > FROM_WATER * length;
}

// `x`, `y` and `outside` are in lengths of the pond, and so is the result. Those further out grow into
// shrubs.
static struct pose grow(double x, double y, double outside, uint64_t *seed) {
    uint64_t bed = ~seed_of((int)floor(x / BED_WIDTH + 0.7 * random_next(seed)), (int)floor(y / BED_WIDTH));
    const struct species *kind = &species[(int)(random_next(&bed) * COUNT_OF(species))];
    struct pose pose = {.x = (float)x,
                        .y = (float)y,
                        .shape = {(float)LAND_BANK_HEIGHT, kind->width, kind->droop, kind->toothing}};
    pose.angle = (float)(2 * PI * random_next(seed));
    pose.size = (float)(kind->size * (0.6 + 0.5 * random_next(seed)) * (1 + 2.2 * outside / REACH));
    double brightness = 0.5 + 0.45 * random_next(seed);
    for (int i = 0; i < 3; i++) {
        pose.colour[i] = (float)(brightness * kind->colour[i]);
        pose.chance[i] = (float)random_next(seed);
    }
    return pose;
}

void plants_place(const struct ground *ground, const struct layer_shape *shape, const struct pond_info *pond,
                  struct buffer *plants) {
    float length = fmaxf(pond->width, pond->height);
    double width = pond->width / length;
    double height = pond->height / length;
    int first = (int)(-REACH / SPACING);
    plants->size = 0;
    for (int row = first; row * SPACING < height + REACH; row++) {
        for (int column = first; column * SPACING < width + REACH; column++) {
            uint64_t seed = seed_of(column, row);
            double x = (column + random_next(&seed)) * SPACING;
            double y = (row + random_next(&seed)) * SPACING;
            double outside = hypot(fmax(fmax(-x, x - width), 0), fmax(fmax(-y, y - height), 0));
            double sparseness = 1 + 2 * outside / REACH;
            bool can_grow = outside > 0 ? outside > FROM_WATER && outside < REACH
                                        : is_turf(ground, shape, x * length, y * length, length);
            if (can_grow && random_next(&seed) < 0.42 / (sparseness * sparseness)) {
                struct pose pose = grow(x, y, outside, &seed);
                pose.x *= length;
                pose.y *= length;
                pose.size *= length;
                pose.shape[0] *= length;
                buffer_append(plants, &pose, sizeof pose);
            }
        }
    }
}

// A plant has no other use for its last chance.
static int further_first(const void *first, const void *second) {
    const struct pose *a = first;
    const struct pose *b = second;
    return (a->chance[3] < b->chance[3]) - (a->chance[3] > b->chance[3]);
}

void plants_pick(const struct buffer *plants, const struct camera *camera, double aspect,
                 struct buffer *seen) {
    seen->size = 0;
    for (size_t i = 0; i < plants->size / sizeof(struct pose); i++) {
        struct pose plant = ((const struct pose *)plants->data)[i];
        // Its shadow may reach further than it does.
        if (camera_may_see(camera, aspect, (struct vector){plant.x, plant.y, plant.shape[0]},
                           2 * plant.size)) {
            // From the top, the tallest is nearest.
            plant.chance[3] = camera->perspective
                                  ? (float)hypot(plant.x - camera->eye.x, plant.y - camera->eye.y)
                                  : -plant.size / plant.shape[2];
            buffer_append(seen, &plant, sizeof plant);
        }
    }
    if (seen->size) {
        qsort(seen->data, seen->size / sizeof(struct pose), sizeof(struct pose), further_first);
    }
}
