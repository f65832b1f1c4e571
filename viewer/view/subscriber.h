// A view's side of the conversation with the server: what it subscribes to, and the server's clock.
#pragma once

#include <stdbool.h>

#include "protocol/stream/clock_sync.h"

// Zero-initialise, and set the first three. Times are seconds on the view's clock.
struct tuner {
    void (*send)(void *user, const char *json); // a command for the server
    void *user;
    const char *subscription; // the `subscribe` command, as a JSON object

    bool connected;
    bool has_region;
    double region[4];  // as asked for: left, top, right and bottom, from 0 to 1
    double retry_time; // 0 for none
    struct sync sync;
    double next_ping;
    int pings;
};

// What a ping tells the operator; see the `ping` command.
struct tuner_report {
    bool known;
    double delay, offset;
};

void tuner_set_connected(struct tuner *tuner, bool connected);
// Starts the stream, or asks for a keyframe.
void tuner_subscribe(struct tuner *tuner);
// Subscribes anew if the present region lacks some of this one, or is much larger.
void tuner_need(struct tuner *tuner, const double region[4]);
// The same in a while.
void tuner_retry(struct tuner *tuner, double now);
// Sends what is due. A view with a region is a wall's screen, and follows the clock closely.
void tuner_update(struct tuner *tuner, const struct tuner_report *report, double now);
