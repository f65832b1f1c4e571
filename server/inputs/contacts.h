// What one tracker has in view, whatever its protocol. Changes become touches in the tracker's own units.
#pragma once

#include "protocol/commands/batch.h"
#include "protocol/osc/osc_packet.h"

enum {
    MAX_CONTACTS = 256,
    // Each kind of message that lists what is alive is a profile. TUIO 1.1 has the first nine.
    PROFILE_TUIO2 = 9,
    PROFILE_AUGMENTA,
    PROFILE_COUNT,
};

// Zero-initialise.
struct contacts {
    struct contact {
        int id;
        unsigned profiles; // in which it is alive: one thing may be both an object and a blob
        double area;       // as in struct touch
        double seen;
    } all[MAX_CONTACTS];
    int count;
    struct last_frame {
        double number, time;
    } frames[PROFILE_COUNT];
    bool repeats; // the tracker has been seen to go on sending while nothing moves
};

// One packet being read.
struct tracking {
    struct contacts *contacts;
    struct batch *batch;
    struct error *warning; // about what was passed over
    double now;
};

// Whether the arguments from `first` to `last` are numbers that a tracker could mean.
bool contacts_check(const struct osc_message *message, int first, int last, struct error *error);
// Whether a frame has been overtaken by a later one. It takes note of one that has not.
bool contacts_is_late(const struct tracking *tracking, int profile, double frame);
// `area` is 0 if this message gives none, or TRACKER_OBJECT. The position is the argument `x` and the next.
void contacts_move(const struct tracking *tracking, int profile, const struct osc_message *message, int id,
                   int x, double area);
// The area, or else that of an ellipse of this width and height.
double contacts_area(double area, double width, double height);
// Lifts those of the profile that the arguments from `first` on do not list.
void contacts_keep(const struct tracking *tracking, int profile, const struct osc_message *alive, int first);
// Takes one out of the profile. That may put another in its place in `all`.
void contacts_leave(const struct tracking *tracking, int profile, struct contact *contact);
