// All the ports and connections for controllers and trackers, and for OSC going out. Belongs to the network
// thread.
#pragma once

#include "common/options.h"
#include "server/http/listener.h"
#include "server/peers/peer.h"

struct inputs_spec {
    struct numbers osc_ports, tuio_ports, tuio_tcp_ports; // 0 is any that is free
    struct texts trackers, osc_targets;                   // each HOST:PORT
    double probes[OPTIONS_MAX_REPEATS][2];
    int probe_count;
};

static inline bool inputs_come_in(const struct inputs_spec *spec) {
    return spec->osc_ports.count || spec->tuio_ports.count || spec->tuio_tcp_ports.count ||
           spec->trackers.count;
}

// Takes its ports on the listener's addresses. On failure it sets `error`, and must still be stopped and
// destroyed.
struct inputs *inputs_create(uv_loop_t *loop, const struct inputs_spec *spec, const struct listener *listener,
                             struct peers *peers, struct error *error);
// The rest take NULL too. This one is for once the backend is running.
void inputs_start(struct inputs *inputs);
// With each job of the backend's that has no sender.
void inputs_tell(struct inputs *inputs, const struct job *job);
void inputs_stop(struct inputs *inputs);
// After the loop has run dry.
void inputs_destroy(struct inputs *inputs);
