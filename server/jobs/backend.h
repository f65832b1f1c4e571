// What the network thread hands jobs to: the tick thread (ticker.h), or on an edge, the origin (edge.h).
// Each job comes back done, on the loop, and those of one sender in the order sent.
#pragma once

#include "server/jobs/job.h"

struct backend {
    // The caller bounds how many jobs it has out.
    void (*submit)(struct backend *backend, struct job *job);
    void (*want_keyframe)(struct backend *backend, feed_set feeds);
    // The pond's clock, in seconds.
    double (*time)(const struct backend *backend);
    // Fails, saying why, while the water is not being moved on.
    bool (*check_health)(struct backend *backend, struct error *error);
    struct ticker *ticker; // NULL on an edge
};

// Called on the loop with each finished job, frame and event, in order. It takes the job over.
typedef void job_handler(void *user, struct job *job);
