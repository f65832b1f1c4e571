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

// What a message costs.
struct bill {
    double stirring; // see touch_budget.h
    int handfuls, koi;
};

// Checks a dent's size, and adds what the command costs to the bill. `motion` is for a touch, and may be NULL
// if where the finger comes from is not known.
bool visitor_limits_price(const struct settings *settings, const struct command *command,
                          const struct motion *motion, struct bill *bill, struct error *error);
// Whether visitors may feed now.
bool visitor_limits_check_food(const struct pond *pond, const struct scene *scene, struct error *error);
// The command, but for a `feed` with no more pellets than a visitor gets now.
struct command visitor_limits_trim(const struct pond *pond, const struct command *command);
bool visitor_limits_pay(struct pond *pond, struct touch_budget *budget, const struct bill *bill, double time,
                        struct error *error);
