// Pellets: each is thrown in, floats, and sinks unless a fish eats it first.
#pragma once

#include "server/life/population.h"
#include "server/water/water.h"

// As many as there are places for. The position runs from 0 to 1.
void food_throw(struct life *life, const double at[2], int count);
// How many are in the air or the water.
int food_count(const struct life *life);
// After each update: gives new ones their sizes and places.
void food_settle(struct life *life);
// One tick, after that of the fish.
void food_advance(struct life *life);
// Makes the ring of one that has just landed, or been gulped.
void food_stir(const struct body *pellet, struct water *water);
