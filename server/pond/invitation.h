// What the pond does by itself once nobody has touched it for as long as the scene's `invite` says.
#pragma once

#include "server/water/water.h"

// Zero-initialise.
struct invitation {
    uint64_t idle_since; // a tick
    bool is_on;
    struct batch script;
    uint64_t round_start; // the tick at which the script last began
    int next;             // of its commands
};

// Stops it, and starts the wait again. Returns whether it was on.
bool invitation_interrupt(struct invitation *invitation, uint64_t tick);
// After each tick: turns it on when its time comes, and makes its drips.
void invitation_advance(struct invitation *invitation, struct water *water);
// Then returns each command of the script that is due, and NULL after the last.
const struct command *invitation_take(struct invitation *invitation, uint64_t tick);
