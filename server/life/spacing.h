// Keeps a fish's body out of other fish, and off the bank.
#pragma once

#include "server/life/course.h"

// In a fish's own lengths. Between its head, ahead of its centre, and the wrist of its tail, behind, lies
// what may not overlap.
#define FISH_HEAD 0.3
#define FISH_TAIL 0.36
#define FISH_HALF_WIDTH 0.15 // with its fins

struct spine {
    struct vec head, middle, tail;
};

struct spine spacing_spine(const struct body *body);
// The way out of any overlap, in its own lengths, which it should ease into.
struct vec spacing_squeeze(const struct body *body, const struct school *school,
                           const struct surroundings *around);
// The step, in metres, that it must take at once so as not to pass through another.
struct vec spacing_rebound(const struct body *body, const struct school *school);
