// A koi that a visitor has painted, from when it is sent in until it has gone.
#pragma once

#include "protocol/commands/command.h"
#include "server/life/route.h"

enum {
    MAX_DRAWINGS = 2 * MAX_GUESTS // in the water, and waiting
};

enum guest_state {
    GUEST_NONE,
    GUEST_PENDING,  // approval
    GUEST_ARRIVING, // it waits for a place
    GUEST_SWIMMING,
    GUEST_LEAVING,
};

// Zero for none.
struct guest {
    enum guest_state state;
    int id;
    struct markings markings;
    char key[NAME_MAX_BYTES + 1]; // empty for an operator's
    uint64_t address;             // as in touch_budget.h
    uint64_t turn;                // the lowest has been in its state for longest
    int ticks_left;               // in that state
    int place;                    // in its group, once it swims
    double at[2];                 // where it drops in, from 0 to 1
    struct {
        double at[2];
        int ticks_left;
        struct route route; // with no steps until it is needed
    } call;
};

// Zero-initialise.
struct guests {
    struct guest all[MAX_DRAWINGS];
    struct guest *in_place[MAX_GUESTS]; // NULL where that is empty
    int count;
    uint64_t turns;
    unsigned revision; // rises when a place is taken or left
};
