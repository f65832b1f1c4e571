#include "server/ticker/tick_stats.h"

#include <string.h>

#include "server/pond/pond.h"

void tick_stats_init(struct shared_tick_stats *shared) {
    uv_mutex_init(&shared->mutex);
}

struct tick_stats tick_stats_read(struct shared_tick_stats *shared) {
    uv_mutex_lock(&shared->mutex);
    struct tick_stats stats = shared->stats;
    uv_mutex_unlock(&shared->mutex);
    return stats;
}

void tick_stats_destroy(struct shared_tick_stats *shared) {
    uv_mutex_destroy(&shared->mutex);
}

void tick_stats_note_turn(struct shared_tick_stats *shared, double time) {
    uv_mutex_lock(&shared->mutex);
    shared->stats.last_turn = time;
    uv_mutex_unlock(&shared->mutex);
}

void tick_stats_note_duration(struct shared_tick_stats *shared, double seconds) {
    int bucket = 0;
    while (bucket + 1 < TICK_BUCKETS && seconds > TICK_BUCKET(bucket)) {
        bucket++;
    }
    uv_mutex_lock(&shared->mutex);
    shared->stats.buckets[bucket]++;
    shared->stats.seconds += seconds;
    uv_mutex_unlock(&shared->mutex);
}

void tick_stats_note_pond(struct shared_tick_stats *shared, const struct pond *pond, double tick_time) {
    const struct water *water = &pond->water;
    uv_mutex_lock(&shared->mutex);
    shared->stats.late = pond->late_ticks;
    shared->stats.tick = water->tick;
    shared->stats.time = tick_time;
    shared->stats.paused = pond->paused;
    shared->stats.is_open = pond->opening.is_open;
    memcpy(shared->stats.uses, pond->usage.totals, sizeof shared->stats.uses);
    shared->stats.has_overview = overview_factor(water->shape.columns, water->shape.rows) > 1;
    shared->stats.recoveries = water->recoveries;
    uv_mutex_unlock(&shared->mutex);
}

void tick_stats_note_solver(struct shared_tick_stats *shared, const struct solver *solver) {
    uv_mutex_lock(&shared->mutex);
    shared->stats.solver = solver->info;
    uv_mutex_unlock(&shared->mutex);
}
