// The fish and floaters of the scene. What they do follows from their seeds and from the commands, tick by
// tick, and not from when updates fall. Belongs to the tick thread.
#pragma once

#include "server/life/surroundings.h"
#include "server/water/water.h"

// Zero-initialise.
struct life {
    struct life_look look;
    struct command groups[MAX_GROUPS]; // in the look's order. Their pictures are not held
    struct body *bodies;               // group by group
    int count;
    unsigned revision; // rises when the look changes, or a body is put somewhere

    struct surroundings around;
    struct lure lure; // its `duration` counts down
    bool has_route;
    unsigned scene_revision;
    double pond_size[2];
    bool unsettled;  // since the last update
    bool land_moved; // since the last tick
};

// Here and below, positions run from 0 to 1.
static inline struct vec life_in_metres(const struct life *life, const double at[2]) {
    return (struct vec){at[0] * life->pond_size[0], at[1] * life->pond_size[1]};
}

// These two are for commands, as they come.
void life_splash(struct life *life, const double at[2], double radius);
void life_lure(struct life *life, const struct lure *lure);

// Before each tick of the water: makes the ripples of the last.
void life_stir(const struct life *life, struct water *water);
// After that tick, and roster_settle.
void life_advance(struct life *life, struct water *water, const struct fingertips *fingertips);
void life_destroy(struct life *life);
