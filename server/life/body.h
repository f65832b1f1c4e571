// One fish or floater. Lengths are in metres, times in seconds, and angles in radians.
#pragma once

#include "common/random.h"
#include "common/vec.h"
#include "protocol/commands/command.h"

#define TICK_SECONDS (1.0 / TICK_RATE)
#define FISH_SHALLOW 0.22 // the depth above which a fish ripples the surface, and nudges floaters

enum fish_state {
    FISH_CRUISING,
    FISH_GLIDING,
    FISH_DARTING,
    FISH_APPROACHING,
    FISH_NIBBLING,
    FISH_FEEDING,
};

struct fish {
    enum fish_state state;
    double time_left;   // in that state
    double aloof_for;   // until it will come to a finger again
    double jaded;       // by recent frights
    double patience;    // until it gives up on a finger
    double next_bite;   // while nibbling
    struct vec goal;    // a way to flee, or a place to come to
    double escort;      // the speed of someone whom it follows, in its own lengths a second
    struct vec evading; // as legs_evade gives it
    double pace;        // against other fish
    double meander;     // how fast its own whim turns it
    double course;      // the way that it has chosen
    double speed;       // along its heading, in its own lengths a second
    struct vec slip;    // the velocity by which it gives way to banks and other fish
    double depth_goal;
    double dive;                      // how fast its depth changes
    double depth, bend, beat, effort; // as in enum track_id, but the two angles are in radians
    double gape;                      // of its mouth, from 0 to 1
    double fullness;                  // at 1 it has had enough
    bool is_sated;                    // from when it is full until it has digested most of that
    int pellet;                       // which it is after, counted from 1; or 0
    // Of a visitor's.
    double height; // from 1, high in the air, to 0 in the water
    double gone;   // from 0 to 1, as it dives out of sight
    bool is_called;
};

struct floater {
    struct vec velocity;
    struct vec mooring; // where a lily is rooted, or where a pellet was aimed
    struct vec flow;    // the ripples' drift, smoothed
    double height;      // of the ripples under it, a tick ago
    double whim;        // a phase of its wandering
    double quiet_for;   // until a touch is news again
    bool held;
    double passage;  // its state in the stream: see STATE_AFLOAT
    double wait;     // until it falls in or, if it is afloat, starts to sink; it may be infinite
    bool has_landed; // in the last tick
    bool has_jumped; // in the last tick, to the place where it will fall in
    bool is_leaving; // for good
    bool is_thrown;  // a pellet, which is otherwise only a place for one
    int handful;     // how many pellets were thrown together
};

// What a body did in the last tick.
enum deed {
    DEED_NONE,
    DEED_STARTLED,
    DEED_NIBBLES,
    DEED_TOUCHED,
    DEED_RELEASED,
    DEED_EATEN,
};

struct body {
    int kind; // enum body_kind
    int group, index;
    uint64_t random;
    uint64_t age; // ticks
    double size;  // 0 if there is no water for it, or if it is an empty place for a pellet or a visitor's koi
    struct vec at, was_at;
    double angle, spin;
    enum deed deed;
    union {
        struct fish fish;
        struct floater floater;
    };
};

// Whether it is in the water, and not in the air or away.
static inline bool body_is_there(const struct body *body) {
    return body->size > 0 && (body->kind == BODY_FISH ? body->fish.height == 0
                                                      : fraction(body->floater.passage) >= STATE_AFLOAT);
}

// Whether its `goal` is a place to come to.
static inline bool fish_has_destination(const struct fish *fish) {
    return fish->state == FISH_APPROACHING || fish->state == FISH_NIBBLING || fish->state == FISH_FEEDING;
}

static inline double body_chance(struct body *body, double low, double high) {
    return random_between(&body->random, low, high);
}

// One tick of `value` nearing `goal`, of which it covers about two thirds in `seconds`.
static inline double eased_toward(double value, double goal, double seconds) {
    return value + (goal - value) * fmin(TICK_SECONDS / seconds, 1);
}

static inline struct vec vec_eased_toward(struct vec value, struct vec goal, double seconds) {
    return (struct vec){eased_toward(value.x, goal.x, seconds), eased_toward(value.y, goal.y, seconds)};
}
