// The fingers that one connection has in the water.
#pragma once

#include "server/water.h"

enum {
    MAX_FINGERS = 32
};

struct finger {
    int id;
    double at[2];
    double radius, depth;
};

// Zero-initialise. A plain value.
struct hand {
    struct finger fingers[MAX_FINGERS];
    int count;
};

// Moves a finger, and dents `water` along its way. With `water` NULL it is a trial.
// A move without a down puts the finger down, and an up without one does nothing: after a reconnection,
// a client's fingers simply carry on.
bool hand_touch(struct hand *hand, const struct command *command, struct water *water, struct error *error);
