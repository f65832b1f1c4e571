// The limits on what a visitor without the control role may do to the water.
#pragma once

#include "server/pond/pond.h"

enum {
    GUEST_FINGERS = 16,
    GUEST_SCHEDULED = 256,
    GUEST_SECONDS = 10, // ahead for a timed command, and for a stroke
};

// Checks a dent's size, and adds what it costs to `*cost`. `motion` is for a touch, and may be NULL if
// where the finger comes from is not known.
bool guests_price(const struct settings *settings, const struct command *command, const struct motion *motion,
                  double *cost, struct error *error);
bool guests_pay(struct pond *pond, struct purse *purse, double cost, double time, struct error *error);
