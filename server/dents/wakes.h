// What fingers do to the water between their moves: a slow sender's move is spread over the ticks that it
// stands for, and a finger that stays down trembles. People are followed here too, and walk. In a crowd,
// fingers may take turns, each drawing at once all the way that it has come since its last. They then dent
// more gently too.
#pragma once

#include "server/dents/wader.h"

struct wake {
    int serial;              // the finger's
    double at[2], target[2]; // as far as it has glided, and where the finger is
    double drawn[2];         // `at`, unless it waits for its turn
    double last[2];          // `at`, at the last tick
    double radius, depth;
    int ticks_left;         // to get there
    int interval;           // in ticks, between its last two moves
    uint64_t landed, moved; // ticks
    double speed;           // in metres a second, smoothed
    double travelled;       // since the last tick
    bool lifted, takes_turns;
    bool is_person; // who uses only `target` and `depth` of the above
    struct wader wader;
};

// Zero-initialise.
struct wakes {
    struct wake all[MAX_WAKES]; // the oldest first
    int count;
    int crowd; // how many fingers take turns, as of the last tick; or 0, if they are too few to need to
    int turn;  // the place of the last to have one
};

struct finger_move {
    int serial;
    const double *from, *to; // `from` is NULL for a finger that lands
    double radius, depth;
    bool glides, lifts, is_person, takes_turns;
};

// Returns whether it made a splash, which fish flee.
bool wakes_follow(struct wakes *wakes, const struct finger_move *move, struct water *water);
// Before each tick. It adds to `fingertips`.
void wakes_advance(struct wakes *wakes, struct water *water, struct fingertips *fingertips);
// Leaves undrawn what has not been drawn yet.
void wakes_clear(struct wakes *wakes);
