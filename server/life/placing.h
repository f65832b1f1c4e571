// Finds bodies a place in the water.
#pragma once

#include "server/life/population.h"

// The clearance that a body needs to start in.
double placing_room(const struct body *body);
// Within `spread` of `near`, or as close as there is room, and away from the last of the `count` `others`.
void placing_put(struct body *body, const struct clearance *clearance, struct vec near, double spread,
                 const struct body *others, int count);
// Where its group says that it starts.
void placing_start(struct body *body, const struct life *life);
