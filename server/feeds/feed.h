// One view of the pond as a stream of frames, encoded once however many watch. Belongs to the tick thread.
#pragma once

#include "protocol/formats/compression.h"
#include "protocol/stream/encoder.h"
#include "server/feeds/feed_region.h"
#include "server/feeds/life_tracks.h"
#include "server/feeds/visitor_cards.h"

// Zero-initialise, and set `request`, `life`, `cards`, `encoder.format` and `encoder.feed`.
struct feed {
    struct feed_request request;
    const struct life_tracks *life;
    const struct visitor_cards *cards;
    struct feed_region region;
    double spent;   // bytes beyond an overview's budget
    bool following; // the encoder has seen every change to the water
    bool shading_moves;
    bool behind;  // its ripples are older than the water's
    bool was_off; // so the next prediction may well be too
    struct encoder encoder;
    struct compression compression;
    struct buffer frame;
};

// Where the water stands. `time` is in seconds on the server's clock.
struct moment {
    double time;
    bool paused;
};

// The first part of following an update of the water: all that needs none of its heights.
void feed_predict(struct feed *feed, struct water *water, const struct water_change *change);
// Each of these three puts a frame in `out`, ready for the wire. A false result means there is none.
// The rest of following it. Water at rest gives no frame.
bool feed_follow(struct feed *feed, struct water *water, const struct water_change *change,
                 struct moment moment, struct buffer *out);
// Rounds every viewer's state, which must be done just before a keyframe.
bool feed_snap(struct feed *feed, const struct water *water, struct moment moment, struct buffer *out);
void feed_keyframe(struct feed *feed, const struct water *water, struct moment moment, struct buffer *out);

// Whether its ripples must be sent afresh in every frame, since its format cannot describe the water's model.
bool feed_is_unpredicted(const struct feed *feed, const struct water *water);
// Instead of feed_follow, such a feed may leave out a tick in which the ripples only moved. Returns whether
// it has.
bool feed_leave_out(struct feed *feed, const struct water *water, const struct water_change *change);
// Instead of feed_follow, when nobody is watching. The next frame then carries the whole state.
void feed_skip(struct feed *feed);
void feed_destroy(struct feed *feed);
