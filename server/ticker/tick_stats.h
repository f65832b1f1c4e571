// What the tick thread shows of itself to other threads.
#pragma once

#include <stdint.h>
#include <uv.h>

#include "server/solver/solver.h"
#include "server/usage/usage.h"

enum {
    TICK_BUCKETS = 10
};
// The longest that a bucket counts, in seconds; the last counts all the rest.
#define TICK_BUCKET(index) (0.0005 * (1 << (index)))

struct tick_stats {
    uint64_t buckets[TICK_BUCKETS], late, recoveries;
    double seconds;
    // As of the last tick, or the start.
    uint64_t tick;
    double time;
    double last_turn; // of its loop
    bool paused, has_overview, is_open;
    uint64_t uses[USAGE_KINDS];
    struct solver_info solver;
};

struct shared_tick_stats {
    uv_mutex_t mutex;
    struct tick_stats stats;
};

void tick_stats_init(struct shared_tick_stats *shared);
struct tick_stats tick_stats_read(struct shared_tick_stats *shared);
void tick_stats_destroy(struct shared_tick_stats *shared);

// These are for the tick thread. Times are seconds on the server's clock.
struct pond;
void tick_stats_note_turn(struct shared_tick_stats *shared, double time);
void tick_stats_note_duration(struct shared_tick_stats *shared, double seconds);
void tick_stats_note_pond(struct shared_tick_stats *shared, const struct pond *pond, double tick_time);
void tick_stats_note_solver(struct shared_tick_stats *shared, const struct solver *solver);
