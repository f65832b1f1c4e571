#include "viewer/render/plants.h"

#include <stdlib.h>

#include "common/maths.h"
#include "common/mem.h"
#include "common/random.h"
#include "viewer/render/shader_constants.h"

// Lengths are in spans.
#define SPACING 0.026
#define PLANTED 0.42 // the share of those places that have a plant
#define REACH 0.62   // beyond the pond's edges, in its lengths
#define FURTHEST 7.0 // and in spans
// For each span beyond them, plants stand this much further apart, and grow as much larger.
#define THINNING 3.2
#define SPARSEST 6.0
#define SHADOW_REACH 2.6 // in a plant's own sizes. A twig's stem is no longer
#define FROM_WATER 0.012 // at the least
#define BED_WIDTH 0.09   // plants of a kind grow together, in beds about this wide
enum {
    MAX_PLANTS = 40000 // about: only a vast garden that is mostly land has more
};

static const struct species {
    float size, width, droop;
    int kind;
    float colour[3]; // linear light
} species[] = {
    {.size = 0.085F, .width = 0.02F, .droop = 1.5F, .colour = {0.13F, 0.22F, 0.035F}}, // sedge
    {.size = 0.05F, .width = 0.17F, .droop = 1.5F, .colour = {0.05F, 0.15F, 0.05F}},   // hosta
    {.size = 0.075F,
     .width = 0.12F,
     .droop = 1.45F,
     .kind = PLANT_TOOTHED,
     .colour = {0.07F, 0.19F, 0.025F}},                                               // fern
    {.size = 0.09F, .width = 0.032F, .droop = 0.7F, .colour = {0.06F, 0.17F, 0.05F}}, // iris
    {.size = 0.07F, .width = 0.024F, .droop = 1.9F, .colour = {0.22F, 0.27F, 0.04F}}, // golden grass
};

static uint64_t seed_of(int x, int y) {
    return (uint64_t)(uint32_t)x << 32 | (uint32_t)y;
}

static double outside_pond(const struct pond_info *pond, double x, double y) {
    return hypot(fmax(fmax(-x, x - pond->width), 0), fmax(fmax(-y, y - pond->height), 0));
}

double plants_room(const struct plot *plot, double x, double y) {
    const struct layer_shape *shape = plot->shape;
    double outside = outside_pond(plot->pond, x, y);
    if (plot->is_open && outside > 0) {
        return 0;
    }
    if (!plot->ground->turf) {
        return outside;
    }
    int column = (int)clamp((x - shape->left) / shape->cell, 0, shape->columns - 1);
    int row = (int)clamp((y - shape->top) / shape->cell, 0, shape->rows - 1);
    int i = row * shape->columns + column;
    return plot->ground->turf[i] > 0.9F ? outside + fmaxf(plot->ground->inland[i], 0) : outside;
}

// `x` and `y` are in spans.
static struct pose grow(const struct plot *plot, double x, double y, double sparseness, uint64_t *seed) {
    uint64_t bed = ~seed_of((int)floor(x / BED_WIDTH + 0.7 * random_next(seed)), (int)floor(y / BED_WIDTH));
    const struct species *kind = &species[(int)(random_next(&bed) * COUNT_OF(species))];
    struct pose pose = {
        .x = (float)(x * plot->span),
        .y = (float)(y * plot->span),
        .plant = {(float)(LAND_BANK_HEIGHT * plot->span), kind->width, kind->droop, (float)kind->kind}};
    pose.angle = (float)(2 * PI * random_next(seed));
    pose.size = (float)(plot->span * kind->size * random_between(seed, 0.6, 1.1) * sparseness);
    double brightness = random_between(seed, 0.5, 0.95);
    for (int i = 0; i < 3; i++) {
        pose.colour[i] = (float)(brightness * kind->colour[i]);
        pose.chance[i] = (float)random_next(seed);
    }
    return pose;
}

void plants_place(const struct plot *plot, struct buffer *plants) {
    double span = plot->span;
    double width = plot->pond->width / span;
    double height = plot->pond->height / span;
    double reach = fmin(REACH * fmax(width, height), FURTHEST);
    int first = (int)(-reach / SPACING);
    for (int row = first; row * SPACING < height + reach && plants->size < MAX_PLANTS * sizeof(struct pose);
         row++) {
        for (int column = first; column * SPACING < width + reach; column++) {
            uint64_t seed = seed_of(column, row);
            double x = (column + random_next(&seed)) * SPACING;
            double y = (row + random_next(&seed)) * SPACING;
            double outside = outside_pond(plot->pond, x * span, y * span) / span;
            double sparseness = fmin(1 + THINNING * outside, SPARSEST);
            if (random_next(&seed) < PLANTED / (sparseness * sparseness) && outside < reach &&
                plants_room(plot, x * span, y * span) > FROM_WATER * span) {
                struct pose pose = grow(plot, x, y, sparseness, &seed);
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

static double distance_from(const struct camera *camera, const struct pose *plant) {
    double top =
        plant->plant.root + (plant->plant.kind == PLANT_TWIG ? 0 : 0.3 * plant->size / plant->plant.droop);
    const struct vector *eye = &camera->eye;
    return camera->perspective
               ? hypot(hypot(plant->x - eye->x, plant->y - eye->y), plant->plant.root - eye->z)
               : -top;
}

void plants_pick(const struct buffer *plants, const struct frame_context *frame, struct buffer *seen) {
    seen->size = 0;
    for (size_t i = 0; i < plants->size / sizeof(struct pose); i++) {
        struct pose plant = ((const struct pose *)plants->data)[i];
        if (camera_may_see(frame->camera, frame->aspect, frame->placement->window,
                           (struct vector){plant.x, plant.y, plant.plant.root}, SHADOW_REACH * plant.size)) {
            plant.chance[3] = (float)distance_from(frame->camera, &plant);
            buffer_append(seen, &plant, sizeof plant);
        }
    }
    if (seen->size) {
        qsort(seen->data, seen->size / sizeof(struct pose), sizeof(struct pose), further_first);
    }
}
