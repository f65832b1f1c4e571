// All the fish and floaters, and what they share. life.h moves them on.
#pragma once

#include "server/life/guest.h"
#include "server/life/surroundings.h"

// Zero-initialise.
struct life {
    struct life_look look;
    struct command groups[MAX_GROUPS]; // in the look's order. Their pictures are not held
    struct body *bodies;               // group by group
    int count;
    unsigned revision; // rises when the look changes, or a body is put somewhere

    // Two groups that are not the scene's come last, once they are wanted. Each has a body for every place.
    bool wants_food, wants_guests;
    struct body *guest_bodies; // or NULL; the pellets are in `around`
    struct guests guests;
    uint64_t handfuls; // thrown since the pellets' group began

    struct surroundings around;
    struct lure lure; // its `duration` counts down
    bool has_route;
    unsigned scene_revision;
    double pond_size[2];
    double arrival_seconds; // within which new leaves, petals and lanterns fall in
    bool has_leavers;       // that the scene no longer has, and that have yet to sink
    bool unsettled;         // since the last update
    bool land_moved;        // since the last tick
};

// Whether it is a place for a visitor's koi.
static inline bool life_is_guest(const struct life *life, const struct body *body) {
    return life->guest_bodies && body->group == life->guest_bodies->group;
}

// The position runs from 0 to 1.
static inline struct vec life_in_metres(const struct life *life, const double at[2]) {
    return (struct vec){at[0] * life->pond_size[0], at[1] * life->pond_size[1]};
}
