// The `probe` command: the water's height at points, once or again and again.
#pragma once

#include "server/jobs/job.h"
#include "server/water/water.h"

enum {
    MAX_PROBE_STREAMS = 32
};

// Zero-initialise.
struct probes {
    struct probe_stream {
        struct sender *sender;
        struct probe probe;
        uint64_t next_tick;
    } all[MAX_PROBE_STREAMS];
    int count;
};

// A list of heights in metres.
cJSON *probes_read(const struct probe *probe, struct water *water);
bool probes_have_room(const struct probes *probes, const struct sender *sender);
// Replaces the sender's stream. NULL, or an `every` of 0, ends it.
void probes_set(struct probes *probes, struct sender *sender, const struct probe *probe, uint64_t tick);
// Returns a JOB_EVENT for a stream that is due, or NULL once there are no more.
struct job *probes_take(struct probes *probes, struct water *water);
