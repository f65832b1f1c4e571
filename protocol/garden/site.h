// A rough survey of the water that a garden is composed in. Lengths are in metres.
#pragma once

#include "common/vec.h"
#include "protocol/commands/command.h"
#include "protocol/predictor/layer.h"

struct site {
    struct vec size;
    struct layer_shape grid;
    float *rooms; // for each cell: how far it is from land and from the pond's edges
    double most_room;
    double area, shore; // of the water
};

// The obstacles are as obstacle_with_size gives them.
struct site site_survey(struct vec size, const struct obstacle *obstacles, int count);
// It is negative on land, and outside the pond.
double site_room(const struct site *site, struct vec at);
void site_destroy(struct site *site);
