// What a person's legs do to the water: a ring at each footfall, a small wake between, and faint rings while
// they stand. It needs only where the person is, however seldom and however shakily that is told.
#pragma once

#include "server/dents/fingertips.h"
#include "server/water/water.h"

// Places are in metres.
struct wader {
    struct vec at;        // smoothed
    struct vec velocity;  // likewise
    struct vec target;    // where they were last told to be
    struct vec last_step; // `at`, at the last footfall
    struct vec heading;   // a unit vector
    int side;             // of the foot that falls next: 1 is the right, and -1 the left
    int age, since_step;  // ticks
    int until_stir;       // ticks, while they stand
    bool is_striding;     // one foot is still behind
    uint64_t random;
};

// `at` runs from 0 to 1, and `depth` is the touch's: footfalls are in proportion to it.
// Someone steps in, with a ring.
void wader_begin(struct wader *wader, const double at[2], double depth, struct water *water);
// Someone who is in already brings a foot down hard.
void wader_stamp(struct wader *wader, const double at[2], double depth, struct water *water);
// One tick. It returns the legs, for fish and floaters to feel.
struct fingertip wader_advance(struct wader *wader, const double at[2], double depth, struct water *water);
