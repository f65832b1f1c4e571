// Turns a script into messages. It sends timed commands well ahead, each with its tick, so the network's
// timing does not matter.
#pragma once

#include "protocol/commands/batch.h"

// Zero-initialise, and set the first two. Places in the script count on through its loops.
struct player {
    double speed;
    bool loop;

    struct batch script;
    bool started;
    double start, now; // the script's first tick, and the server's latest
    int64_t sent, done;
    double first_due; // in the last message, or infinity
    double last_due;  // of all that has been sent
};

// Refuses what could not be sent.
bool player_check(struct player *player, struct error *error);
// Appends the next message, if there is anything to send now.
void player_write(struct player *player, struct buffer *out);
// Call with each reply. Returns by how many ticks the message came too late.
double player_take_reply(struct player *player, const cJSON *reply);
bool player_has_sent_all(const struct player *player);
// In seconds of playing, for one round.
double player_length(const struct player *player);
