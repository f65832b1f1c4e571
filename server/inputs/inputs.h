// All the ports and connections for controllers and trackers, and for OSC going out. Belongs to the network
// thread.
#pragma once

#include "common/options.h"
#include "server/peers/peer.h"

struct inputs_spec {
    double osc_port, tuio_port, tuio_tcp_port; // negative for none, and 0 for any that is free
    struct texts trackers, osc_targets;        // each HOST:PORT
    double probes[OPTIONS_MAX_REPEATS][2];
    int probe_count;
};

// Takes its ports on `host`. On failure it sets `error`, and must still be stopped and destroyed.
struct inputs *inputs_create(uv_loop_t *loop, const struct inputs_spec *spec, const char *host,
                             struct peers *peers, struct error *error);
// The rest take NULL too. This one is for once the backend is running.
void inputs_start(struct inputs *inputs);
// With each job of the backend's that has no sender.
void inputs_tell(struct inputs *inputs, const struct job *job);
void inputs_stop(struct inputs *inputs);
// After the loop has run dry.
void inputs_destroy(struct inputs *inputs);
