// The fingers that one connection has in the water.
#pragma once

#include "common/error.h"
#include "protocol/commands/command.h"

enum {
    MAX_FINGERS = 1024,
    VISITOR_FINGERS = 16,  // without the control role
    VISITOR_CONTACTS = 64, // likewise, if they are people or a tracker's
};

struct finger {
    int id;
    int serial; // its id among all connections' fingers
    double at[2];
    double radius, depth;
    int body; // enum touch_body
};

// Zero-initialise.
struct hand {
    struct finger *fingers;
    int count;
};

// What a touch did to its finger.
struct motion {
    enum {
        MOTION_NONE,
        MOTION_LANDS,
        MOTION_MOVES
    } kind;
    double from[2];
    struct finger finger;
};

// A move without a down puts the finger down, and an up without one does nothing: after a reconnection,
// a client's fingers simply carry on. A new finger gets `serial`, if there are fewer than `most`.
bool hand_touch(struct hand *hand, const struct command *command, int serial, int most, struct motion *motion,
                struct error *error);
// NULL if it is not down.
struct finger *hand_find(const struct hand *hand, int id);
struct hand hand_copy(const struct hand *hand);
void hand_destroy(struct hand *hand);
