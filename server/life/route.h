// The way to one place from anywhere in the pond, round whatever land lies between.
#pragma once

#include "server/life/clearance.h"

// Zero-initialise.
struct route {
    int *steps; // from each cell of the clearance to the goal; 0 where there is no way
    struct vec goal;
};

// For something that needs `margin`. The goal moves to the nearest place that has that.
void route_find(struct route *route, const struct clearance *clearance, struct vec goal, double margin);
// Sets `ahead` to a place about `reach` further on the way. Returns false if there is no way.
bool route_follow(const struct route *route, const struct clearance *clearance, struct vec from, double reach,
                  struct vec *ahead);
void route_destroy(struct route *route);
