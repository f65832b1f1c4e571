// How leaves, petals, lily pads, balls and pictures move over the water. Viewers add their bobbing.
#pragma once

#include "server/life/surroundings.h"
#include "server/water/water.h"

// In metres, for a group that gives none.
double floater_usual_size(int kind);
// For one that has its size and place.
void floater_start(struct body *body);
// One tick: first this for all of them, and then floater_bump.
void floater_advance(struct body *body, double drift, const struct surroundings *around);
void floater_bump(struct body *body, const struct surroundings *around);
// The part of that which keeps it off the land.
void floater_meet_shore(struct body *body, const struct clearance *clearance);
// Draws the wake of its last move, if it is a thing that makes one. Returns whether it did.
bool floater_stir(const struct body *body, struct water *water);
