// A view's side of the conversation with the server: what it subscribes to, and the server's clock.
#pragma once

#include <stdbool.h>

#include "protocol/stream/clock_sync.h"

// Zero-initialise, and set the first three. Times are seconds on the view's clock.
struct subscriber {
    void (*send)(void *user, const char *json); // a command for the server
    void *user;
    const char *subscription; // the `subscribe` command, as a JSON object with no `format`

    bool connected;
    bool awaits_keyframe; // for its last subscription
    int format;           // that it asks this server for
    bool has_region;
    double region[4];  // as asked for: left, top, right and bottom, from 0 to 1
    double retry_time; // 0 for none
    struct clock_sync sync;
    double next_ping;
    int pings;
    bool takes_steps; // this server, in pings
};

// What a ping tells the operator; see the `ping` command.
struct ping_figures {
    bool known;
    double delay, offset;
    int step; // see auto_quality.h
};

void subscriber_set_connected(struct subscriber *subscriber, bool connected);
// Starts the stream, or asks for a keyframe.
void subscriber_subscribe(struct subscriber *subscriber);
// Call with the message of each refusal. Returns true if that was of the format, and so is dealt with.
bool subscriber_fall_back(struct subscriber *subscriber, const char *refusal);
// Subscribes anew if the present region lacks some of this one, or is much larger.
void subscriber_need(struct subscriber *subscriber, const double region[4]);
// The same in a while.
void subscriber_retry(struct subscriber *subscriber, double now);
// Sends what is due. A view with a region is a wall's screen, and follows the clock closely.
void subscriber_update(struct subscriber *subscriber, const struct ping_figures *figures, double now);
