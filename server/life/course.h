// Which way a fish swims: toward its goal or with its school, but round land and other fish.
#pragma once

#include "server/life/surroundings.h"

// The other fish near one.
struct school {
    struct body *all[MAX_NEIGHBOURS];
    int count;
};

// Returns an angle.
double course_choose(const struct body *body, const struct school *school, const struct clearance *clearance);
// How far the fish could swim at this angle, in its own lengths, up to `longest`.
double course_room(const struct body *body, const struct clearance *clearance, double angle, double longest);
