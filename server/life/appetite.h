// How a fish finds food, and eats until it has had enough.
#pragma once

#include "server/life/surroundings.h"

// Once a tick. Returns the pellet that it is after, or NULL.
struct body *appetite_choose(struct body *body, const struct surroundings *around);
// Sucks in that pellet, if it is close to the `mouth`.
void appetite_gulp(struct body *body, struct vec mouth, struct body *pellet);
