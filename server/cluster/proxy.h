// An edge's senders. It answers what it can of their jobs, sends the origin the rest, and keeps each
// sender's in order. Belongs to the network thread.
#pragma once

#include "server/cluster/mirrors.h"
#include "server/cluster/picture_cache.h"

// Zero-initialise, and set the first two.
struct proxy {
    struct uplink *uplink;
    struct mirrors *mirrors;
    struct proxy_slot {
        struct sender *sender; // NULL if it is free
        struct job_list jobs;
        bool known; // to the origin
    } slots[MAX_SLOTS];
    int last_slot;
    struct touch_budget crowd;
    struct picture_cache pictures;
};

void proxy_submit(struct proxy *proxy, struct job *job);
void proxy_take_reply(struct proxy *proxy, int slot, struct reader in);
void proxy_take_event(struct proxy *proxy, int slot, struct reader in);
// When the session has ended, and its mirrors have gone: refuses what waits for the origin.
void proxy_reset(struct proxy *proxy);
void proxy_destroy(struct proxy *proxy);
