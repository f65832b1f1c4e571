// The fish and floaters as the stream tells of them. All feeds share this, so that every screen has each
// body in just the same place. A track's rate is changed only when it would otherwise stray.
#pragma once

#include "protocol/stream/encoder.h"
#include "server/life/life.h"

// Zero-initialise.
struct life_tracks {
    struct buffer note;
    struct tracks tracks; // as viewers have them
    struct buffer truth;  // what each should have held a tick ago, as doubles
    unsigned revision;    // the life's
    // What the last update did.
    bool restarted, stepped;
    struct buffer changes;
};

// After each update.
void life_tracks_follow(struct life_tracks *shown, const struct life *life, bool ticked);
// Tells a feed of that update, or with `restart` of everything.
void life_tracks_encode(const struct life_tracks *shown, bool restart, struct encoder *encoder);
void life_tracks_destroy(struct life_tracks *shown);
