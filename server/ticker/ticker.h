// The tick thread. It owns the solver and the pond, and trades jobs with the network thread, which calls
// everything here. Neither thread ever waits for the other's work.
#pragma once

#include <uv.h>

#include "server/jobs/backend.h"
#include "server/process/heartbeat.h"
#include "server/state/store.h"
#include "server/ticker/solver_choice.h"
#include "server/ticker/tick_stats.h"

struct ticker_spec {
    bool paused;
    struct solver_wish solver;
    int threads; // see workers_create
    uint64_t start_tick;
    const struct store *store; // or NULL
    struct heartbeat *heartbeat;
    void *user;
    job_handler *on_job;
};

// Returns once the solver is ready, or NULL if it cannot be.
struct ticker *ticker_create(uv_loop_t *loop, const struct ticker_spec *spec, struct error *error);
// Before ticker_start: does a job of commands and waits for it. The job stays the caller's.
void ticker_prepare(struct ticker *ticker, struct job *job);
// Lets time run.
void ticker_start(struct ticker *ticker);

struct backend *ticker_backend(struct ticker *ticker);
// Has these feeds snapped, as they are before a keyframe, so that an edge can make one.
void ticker_want_snap(struct ticker *ticker, feed_set feeds);
struct tick_stats ticker_stats(struct ticker *ticker);

// Ends the thread, and drops the jobs that are still out.
void ticker_stop(struct ticker *ticker);
// After the loop has run dry.
void ticker_destroy(struct ticker *ticker);
