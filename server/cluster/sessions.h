// The origin's side of its sessions with edges. A session ends at its first gap, and the edge starts another.
// Belongs to the network thread.
#pragma once

#include "server/cluster/channel.h"
#include "server/cluster/remote.h"

enum {
    MAX_SESSIONS = 256
};

// Zero-initialise, and set the first two.
struct sessions {
    struct bus *bus;
    struct remotes *remotes;
    struct session *all[MAX_SESSIONS];
    struct channel feeds[MAX_FEEDS];
    uint32_t sequences[MAX_FEEDS]; // of each feed's last frame
    int watchers[MAX_FEEDS];
};

void sessions_receive(struct sessions *sessions, const struct bus_message *part);
// Call with every frame, keyframe and event that is for no one sender.
void sessions_publish(struct sessions *sessions, struct job *job);
// Sends what has gathered.
void sessions_flush(struct sessions *sessions);
// Ends those that have been silent for this many seconds.
void sessions_end_silent(struct sessions *sessions, double seconds);
void sessions_destroy(struct sessions *sessions);
