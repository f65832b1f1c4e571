// Floaters that come and go: each falls in with a ring, floats for a time, and sinks.
#pragma once

#include "server/life/population.h"
#include "server/water/water.h"

// After floater_start. It is afloat at once, or else falls in at some time `within` that many seconds.
void falling_start(struct body *body, double lifetime, double within);
// Has it sink for good, at some time within that many seconds.
void falling_leave(struct body *body, double within);
// Whether it has done so.
bool falling_has_left(const struct body *body);
void falling_advance(struct body *body, const struct life *life);
// Makes the ring of one that has just landed.
void falling_stir(const struct body *body, struct water *water);
