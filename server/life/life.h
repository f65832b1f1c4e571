// The fish and floaters of the scene. What they do follows from their seeds and from the commands, tick by
// tick, and not from when updates fall. Belongs to the tick thread.
#pragma once

#include "server/life/population.h"
#include "server/water/water.h"

// These two are for commands, as they come. Positions run from 0 to 1.
void life_splash(struct life *life, const double at[2], double radius);
void life_lure(struct life *life, const struct lure *lure);

// Before each tick of the water: makes the ripples of the last.
void life_stir(const struct life *life, struct water *water);
// After that tick, and roster_settle.
void life_advance(struct life *life, struct water *water, const struct fingertips *fingertips);
void life_destroy(struct life *life);
