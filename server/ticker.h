// The tick thread. It owns the GPU and the pond, and trades jobs with the network thread, which calls
// everything here. Neither thread ever waits for the other's work.
#pragma once

#include <uv.h>

#include "server/job.h"
#include "server/store.h"

enum {
    TICK_BUCKETS = 10
};
// The longest that a bucket counts, in seconds; the last counts all the rest.
#define TICK_BUCKET(index) (0.0005 * (1 << (index)))

struct tick_stats {
    uint64_t buckets[TICK_BUCKETS], late, recoveries;
    double seconds;
};

struct ticker_spec {
    bool paused;
    uint64_t start_tick;
    const struct store *store; // or NULL
    void *user;
    // Called on the loop with each finished job and each frame, in order. It takes the job over.
    void (*on_job)(void *user, struct job *job);
};

// Returns once the GPU is ready, or NULL if it cannot be.
struct ticker *ticker_create(uv_loop_t *loop, const struct ticker_spec *spec, struct error *error);
// Before ticker_start: does a job of commands and waits for it. The job stays the caller's.
void ticker_prepare(struct ticker *ticker, struct job *job);
// Lets time run.
void ticker_start(struct ticker *ticker);

// The caller bounds how many jobs it has out.
void ticker_submit(struct ticker *ticker, struct job *job);
void ticker_want_keyframe(struct ticker *ticker, feed_set feeds);
// The server's clock, in seconds. From any thread.
double ticker_time(const struct ticker *ticker);
struct tick_stats ticker_stats(struct ticker *ticker);
// Seconds since the thread last came round its loop.
double ticker_silence(struct ticker *ticker);

// Ends the thread, and drops the jobs that are still out.
void ticker_stop(struct ticker *ticker);
// After the loop has run dry.
void ticker_destroy(struct ticker *ticker);
