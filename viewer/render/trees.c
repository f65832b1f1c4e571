#include "viewer/render/trees.h"

#include <stdlib.h>

#include "common/maths.h"
#include "common/mem.h"
#include "common/random.h"
#include "viewer/render/shader_constants.h"

// Lengths are in spans.
#define SURVEY_STEP 0.04 // between places that are tried for a tree
#define SHORE_GAP 0.62   // between two trees by the water, at the least
#define SHORE_RADIUS 0.135
#define BACK_DISTANCE 0.25 // from the pond's edges to the trees behind
#define BACK_GAP 0.4
#define BACK_RADIUS 0.17
#define TWIG_RADIUS 0.044
#define TWIG_COVER 2.6 // how many twigs lie over each other, from above
#define GOLDEN_ANGLE 2.39996
enum {
    MAX_TREES = 160,
    MAX_SURVEY_STEPS = 300, // along a side
    CANOPY_CELLS = 256,     // along the map's longer side
};

struct tree {
    double x, y, radius; // metres
    double merit;
};

struct wood {
    struct tree trees[MAX_TREES];
    int count;
};

// A large pond can take larger trees.
static double grandeur(const struct plot *plot) {
    return clamp(sqrt(fminf(plot->pond->width, plot->pond->height) / (0.56 * plot->span)), 0.8, 2.6);
}

static int best_first(const void *first, const void *second) {
    const struct tree *a = first;
    const struct tree *b = second;
    return (a->merit < b->merit) - (a->merit > b->merit);
}

// Takes the best of the `candidates` that are `gap` apart from each other.
static void choose(struct wood *wood, struct buffer *candidates, double gap) {
    struct tree *trees = (struct tree *)candidates->data;
    size_t count = candidates->size / sizeof *trees;
    int first = wood->count;
    if (count) {
        qsort(trees, count, sizeof *trees, best_first);
    }
    for (size_t i = 0; i < count && wood->count < MAX_TREES; i++) {
        bool has_room = true;
        for (int k = first; k < wood->count && has_room; k++) {
            has_room = hypot(wood->trees[k].x - trees[i].x, wood->trees[k].y - trees[i].y) > gap;
        }
        if (has_room) {
            wood->trees[wood->count++] = trees[i];
        }
    }
    buffer_destroy(candidates);
}

// Where the bank has room, so that they hide little water, and not in the middle of the near side.
static void plant_shore(const struct plot *plot, struct wood *wood) {
    const struct pond_info *pond = plot->pond;
    int columns = (int)clamp(pond->width / (SURVEY_STEP * plot->span), 1, MAX_SURVEY_STEPS);
    int rows = (int)clamp(pond->height / (SURVEY_STEP * plot->span), 1, MAX_SURVEY_STEPS);
    double usual = SHORE_RADIUS * grandeur(plot);
    struct buffer candidates = {0};
    uint64_t seed = 1;
    for (int row = 0; row <= rows; row++) {
        for (int column = 0; column <= columns; column++) {
            struct tree tree = {.x = (double)pond->width * column / columns,
                                .y = (double)pond->height * row / rows};
            double room = plants_room(plot, tree.x, tree.y) / plot->span;
            tree.merit = fmin(room, 1.4 * usual - room) + 0.002 * random_next(&seed);
            tree.radius = plot->span * (usual * random_between(&seed, 0.5, 0.7) + 0.8 * tree.merit);
            bool blocks_view = tree.y > pond->height / 2 &&
                               fabs(tree.x - pond->width / 2) < fmin(0.45 * pond->width, plot->span);
            if (tree.merit > 0.1 * usual && !blocks_view) {
                buffer_append(&candidates, &tree, sizeof tree);
            }
        }
    }
    choose(wood, &candidates, SHORE_GAP * sqrt(grandeur(plot)) * plot->span);
}

// Along the far side and the two ends. The near side is left open, to be seen over.
static void plant_behind(const struct plot *plot, struct wood *wood) {
    const struct pond_info *pond = plot->pond;
    struct buffer candidates = {0};
    uint64_t seed = 2;
    for (int i = 0; i < MAX_SURVEY_STEPS; i++) {
        double out = BACK_DISTANCE * sqrt(grandeur(plot)) * plot->span * random_between(&seed, 0.75, 1.5);
        double along = random_next(&seed);
        const double places[][2] = {{along * (pond->width + 2 * out) - out, -out},
                                    {-out, along * pond->height},
                                    {pond->width + out, along * pond->height}};
        const double *place = places[i % COUNT_OF(places)];
        struct tree tree = {
            place[0], place[1],
            BACK_RADIUS * sqrt(grandeur(plot)) * plot->span * random_between(&seed, 0.8, 1.15), -i};
        buffer_append(&candidates, &tree, sizeof tree);
    }
    choose(wood, &candidates, BACK_GAP * grandeur(plot) * plot->span);
}

// A dome of twigs, in lobes and tiers. Its proportions were chosen by eye.
static void grow(const struct plot *plot, const struct tree *tree, uint64_t seed, struct buffer *twigs) {
    double size = TWIG_RADIUS * sqrt(fmax(grandeur(plot), 1)) * plot->span;
    int count = (int)(TWIG_COVER * squared(tree->radius / size));
    double phase = 2 * PI * random_next(&seed);
    double top = LAND_ROCK_HEIGHT * plot->span + tree->radius;
    for (int i = 0; i < count; i++) {
        double angle = phase + GOLDEN_ANGLE * i + random_between(&seed, -0.3, 0.3);
        double out = sqrt((i + 0.5) / count);
        double reach = (tree->radius - 0.6 * size) * out *
                       (1 + 0.2 * sin(3 * angle + phase) + 0.24 * sin(8 * angle + phase));
        double tier = random_between(&seed, 0, 1);
        double z = top - tree->radius * (0.55 * out * out + 0.3 * tier);
        double stem = fmin(reach, 2.2 * size);
        double stem_angle = angle + random_between(&seed, -1.1, 1.1);
        struct pose twig = {.x = (float)(tree->x + reach * cos(angle)),
                            .y = (float)(tree->y + reach * sin(angle)),
                            .angle = (float)stem_angle,
                            .size = (float)(size * random_between(&seed, 0.85, 1.15)),
                            .plant = {(float)z, 0, (float)out, PLANT_TWIG},
                            .colour = {(float)(1 - tier), (float)fraction(phase)}};
        twig.stem_start[0] = (float)(twig.x - stem * cos(stem_angle));
        twig.stem_start[1] = (float)(twig.y - stem * sin(stem_angle));
        twig.stem_start[2] = (float)(z - 0.4 * stem);
        for (int k = 0; k < 3; k++) {
            twig.chance[k] = (float)random_next(&seed);
        }
        buffer_append(twigs, &twig, sizeof twig);
    }
}

static void map_crowns(const struct plot *plot, const struct wood *wood, struct height_map *canopy) {
    double margin = 1.5 * (BACK_DISTANCE + BACK_RADIUS) * sqrt(grandeur(plot)) * plot->span;
    double width = plot->pond->width + 2 * margin;
    double height = plot->pond->height + 2 * margin;
    double cell = fmax(width, height) / CANOPY_CELLS;
    struct layer_shape shape = {.columns = (int)ceil(width / cell),
                                .rows = (int)ceil(height / cell),
                                .cell = (float)cell,
                                .left = (float)-margin,
                                .top = (float)-margin};
    size_t cells = (size_t)shape.columns * shape.rows;
    float *densities = mem_alloc(cells, sizeof *densities);
    float *tops = mem_alloc(cells, sizeof *tops);
    for (int row = 0, i = 0; row < shape.rows; row++) {
        for (int column = 0; column < shape.columns; column++, i++) {
            for (const struct tree *tree = wood->trees; tree < wood->trees + wood->count; tree++) {
                double out2 = (squared((column + 0.5) * cell - margin - tree->x) +
                               squared((row + 0.5) * cell - margin - tree->y)) /
                              squared(tree->radius);
                if (out2 < 1.3) {
                    densities[i] = fmaxf(densities[i], (float)(1 - out2 / 1.3));
                    tops[i] = fmaxf(
                        tops[i], (float)(LAND_ROCK_HEIGHT * plot->span + tree->radius * (1 - 0.55 * out2)));
                }
            }
        }
    }
    height_map_upload(canopy, &shape, densities, tops, (struct height_detail){0});
    free(densities);
    free(tops);
}

void trees_place(const struct plot *plot, struct buffer *plants, struct height_map *canopy) {
    struct wood wood = {0};
    plant_shore(plot, &wood);
    plant_behind(plot, &wood);
    for (int i = 0; i < wood.count; i++) {
        grow(plot, &wood.trees[i], i, plants);
    }
    map_crowns(plot, &wood, canopy);
}
