// An edge's copies of the feeds that its viewers watch. Each is decoded as it passes, so that the edge can
// make keyframes itself. Belongs to the network thread.
#pragma once

#include "protocol/formats/compression.h"
#include "protocol/stream/decoder.h"
#include "server/cluster/uplink.h"
#include "server/feeds/feed_request.h"

// Zero-initialise, and set `uplink`. A mirror's place here is its slot in the session, and its bit in a
// feed_set.
struct mirrors {
    struct uplink *uplink;
    struct mirror {
        struct feed_request request;
        int watchers;
        bool unanswered;
        int feed; // the origin's number for it, once answered
        bool awaits_keyframe, awaits_snap, has_joiners;
        double last_keyframe;
        struct decoder decoder;
    } all[MAX_FEEDS];
    struct tap {
        bool open;
        struct channel channel;
    } taps[MAX_FEEDS]; // by the origin's numbers
    int watchers;
    struct compression compression;
    struct buffer plain;
};

// Returns the mirror's place.
int mirrors_join(struct mirrors *mirrors, const struct subscription *wish);
void mirrors_leave(struct mirrors *mirrors, int place);
void mirrors_want_keyframe(struct mirrors *mirrors, feed_set places);
// Makes the keyframes that are due, or asks the origin for the snap that must come first.
void mirrors_serve(struct mirrors *mirrors);

// What comes from the origin.
void mirrors_take_feed(struct mirrors *mirrors, int place, int feed);
void mirrors_take_keyframe(struct mirrors *mirrors, int place, struct reader frame);
void mirrors_take_part(struct mirrors *mirrors, int feed, const struct bus_message *part);
void mirrors_take_sequences(struct mirrors *mirrors, struct reader list);

// The id of the look's picture, or 0 if that is not known.
uint32_t mirrors_picture_id(const struct mirrors *mirrors, enum picture_slot slot);
// Forgets them all, watchers included.
void mirrors_reset(struct mirrors *mirrors);
