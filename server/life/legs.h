// How a fish keeps out of the way of people who wade.
#pragma once

#include "server/life/surroundings.h"

// The way out of the path of those who are coming. It is up to 1 long, the more so the sooner they would
// meet.
struct vec legs_evade(const struct body *body, const struct surroundings *around);
// The way out of any legs that it is between already, in its own lengths.
struct vec legs_squeeze(const struct body *body, double half_width, const struct surroundings *around);
