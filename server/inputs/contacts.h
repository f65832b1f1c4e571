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
        bool is_object;
        double seen;
        double arguments;  // the sum of the numbers in its last message, by which a repeat is known
        int messages;      // about it so far, up to 2
        double rest[2];    // a place that it has not left for a while,
        double rest_began; // since when,
        int rest_messages; // and how often it has been told of there
    } all[MAX_CONTACTS];
    int count;
    struct last_frame {
        double number, time;
    } frames[PROFILE_COUNT];
    // What the tracker has been seen to do, and for how many frames in a row.
    bool repeats;   // go on sending while nothing moves
    bool renumbers; // give what it sees a new id in every frame
    int idle_frames, renumbered_frames;
    double renumbered; // when it last did, or had nothing in view
};

// One packet being read.
struct tracking {
    struct contacts *contacts;
    struct batch *batch;
    struct error *warning; // about what was passed over
    double now;
    bool has_news;                     // a contact came, changed or left
    bool has_newcomer;                 // one came
    int brief_contacts, brief_objects; // left, having been told of only once
};

// Whether the arguments from `first` to `last` are numbers that a tracker could mean.
bool contacts_check(const struct osc_message *message, int first, int last, struct error *error);
// Whether a frame has been overtaken by a later one. It takes note of one that has not.
bool contacts_is_late(const struct tracking *tracking, int profile, double frame);
// `area` is 0 if this message gives none, or TRACKER_OBJECT. The position is the argument `x` and the next.
void contacts_move(struct tracking *tracking, int profile, const struct osc_message *message, int id, int x,
                   double area);
// The area, or else that of an ellipse of this width and height.
double contacts_area(double area, double width, double height);
// Lifts those of the profile that the arguments from `first` on do not list.
void contacts_keep(struct tracking *tracking, int profile, const struct osc_message *alive, int first);
// Takes one out of the profile. That may put another in its place in `all`.
void contacts_leave(struct tracking *tracking, int profile, struct contact *contact);
// After a packet, notes the tracker's habits. `is_new_frame` says whether its number was higher than the
// last.
void contacts_learn(const struct tracking *tracking, bool is_new_frame);
