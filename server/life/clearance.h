// How far each place is from the nearest land or edge of the pond, in metres. It is negative on land.
#pragma once

#include "common/vec.h"
#include "server/terrain/terrain.h"

// Zero-initialise.
struct clearance {
    float *cells; // at their centres
    int columns, rows;
    double cell;
    struct vec size; // of the pond
    bool has_land;
    struct vec roomiest; // the place with the most
    double most;
    // Of the terrain that it was worked out for.
    struct layer_shape shape;
    unsigned revision;
};

// Returns whether it has changed.
bool clearance_follow(struct clearance *clearance, const struct terrain *terrain);
double clearance_at(const struct clearance *clearance, struct vec at);
// The way to more room, judged `reach` to each side. It is 1 long by a shore, and less between two.
struct vec clearance_slope(const struct clearance *clearance, struct vec at, double reach);
// How far, up to `longest`, something that needs `margin` can go along the unit vector `way`.
double clearance_run(const struct clearance *clearance, struct vec from, struct vec way, double margin,
                     double longest);
// Whether it can go straight from one place to the other.
bool clearance_is_open(const struct clearance *clearance, struct vec from, struct vec to, double margin);
// Where a step leads, if it is cut short so as never to reach land.
struct vec clearance_step(const struct clearance *clearance, struct vec from, struct vec step);
void clearance_destroy(struct clearance *clearance);
