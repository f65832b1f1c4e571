// Senders who reach the origin through NATS. Belongs to the network thread.
#pragma once

#include "server/peers/peer.h"

struct remote {
    struct sender sender; // first, so that a job's sender leads back here
    struct remotes *all;
    struct remote *previous, *next;
    struct account *account;
    void (*on_job)(struct remote *remote, struct job *job); // not once it has left
    void *owner;
    int slot;
    unsigned hears;
    feed_set feed; // that it watches, for an edge's mirror
    char *reply;   // the subject, for a script
};

// Zero-initialise, and set `peers`.
struct remotes {
    struct peers *peers;
    struct remote *first;
    int jobs; // that are out
};

struct remote *remote_create(struct remotes *all, const char *address,
                             void (*on_job)(struct remote *, struct job *));
// For JOB_COMMANDS, it reads them from `text` with the job's role.
void remote_submit(struct remote *remote, struct job *job, struct reader text);
// It is freed once the tick thread has done with it.
void remote_leave(struct remote *remote);
// After the ticker has stopped.
void remotes_destroy(struct remotes *all);
