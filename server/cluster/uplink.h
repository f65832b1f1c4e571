// An edge's session with the origin, and what it knows of the origin's time. Belongs to the network thread.
#pragma once

#include "protocol/stream/clock_sync.h"
#include "server/cluster/channel.h"
#include "server/jobs/job.h"

// Zero-initialise, and set `bus`.
struct uplink {
    struct bus *bus;
    struct channel in, out;
    bool up; // the origin has answered in this session
    double heard, next_ping;
    struct clock_sync sync;
    uint64_t tick;        // the latest known,
    double time;          // and when it was, on the origin's clock
    unsigned flags;       // of the last pong
    int stirring;         // edges whose senders are touching
    struct job_list done; // for the network
};

// Ends the session, and starts another.
void uplink_restart(struct uplink *uplink);
void uplink_close(struct uplink *uplink);
void uplink_flush(struct uplink *uplink);
// Pings when it is time. Returns false if the origin has been silent too long.
bool uplink_keep_alive(struct uplink *uplink);
// Leaves `in` at the pong's list of sequences.
void uplink_take_pong(struct uplink *uplink, struct reader *in);
// Sends `job`, or for a mirror the commands in `text`.
void uplink_send_job(struct uplink *uplink, int slot, const struct job *job, const struct buffer *text);

double uplink_time(const struct uplink *uplink);
uint64_t uplink_tick(const struct uplink *uplink);

// Of the frames that the origin can make.
static inline int uplink_newest_format(const struct uplink *uplink) {
    return uplink->flags & PONG_FORMAT_2 ? 2 : 1;
}
