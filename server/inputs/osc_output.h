// Sends touches, probes and what the fish do out as OSC. Belongs to the network thread.
#pragma once

#include "common/options.h"
#include "server/peers/peer.h"

// Zero-initialise, and fill `targets`.
struct osc_output {
    struct sender sender; // first, so that a job's sender leads back here
    struct osc_target {
        struct sockaddr_storage address;
        uv_udp_t socket;
    } targets[OPTIONS_MAX_REPEATS];
    int count;
    double last_complaint;
};

// Once the backend is running. `probes` are x and y in turn. With no targets, this does nothing.
void osc_output_start(struct osc_output *output, uv_loop_t *loop, struct peers *peers, const double *probes,
                      int probe_count);
// With each event that is for all who hear its kind.
void osc_output_tell(struct osc_output *output, const struct job *event);
void osc_output_stop(struct osc_output *output);
