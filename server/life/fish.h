// How a fish swims.
#pragma once

#include "server/life/surroundings.h"
#include "server/water/water.h"

// For one that has its size and place.
void fish_start(struct body *body, const struct clearance *clearance);
// One tick. `lure` is the way to where it is lured or called, or NULL.
void fish_advance(struct body *body, double shyness, const struct route *lure,
                  const struct surroundings *around);
// Dents the water for what it did in the last tick, if that was near the surface.
void fish_stir(const struct body *body, struct water *water);
