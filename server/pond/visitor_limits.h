// The limits on what a visitor without the control role may do to the water.
#pragma once

#include "server/pond/pond.h"

enum {
    VISITOR_SCHEDULED = 256,
    VISITOR_SECONDS = 10, // ahead for a timed command, and for a stroke
};

static inline double visitor_limits_radius(const struct settings *settings) {
    return settings->visitor_radius * settings->touch_size;
}

// Checks a dent's size, and adds what it costs to `*cost`. `motion` is for a touch, and may be NULL if
// where the finger comes from is not known.
bool visitor_limits_price(const struct settings *settings, const struct command *command,
                          const struct motion *motion, double *cost, struct error *error);
bool visitor_limits_pay(struct pond *pond, struct touch_budget *budget, double cost, double time,
                        struct error *error);
