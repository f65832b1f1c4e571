// The backend of a server that has no pond of its own, and serves the origin's through NATS:
//
//   network -> proxy -> uplink -> NATS -> origin -> NATS -> mirrors and proxy -> network
#pragma once

#include "server/cluster/bus.h"
#include "server/jobs/backend.h"

struct edge_spec {
    struct nats_options options;
    uint64_t *sent_bytes;
    job_handler *on_job;
    void (*on_loss)(void *user); // of the origin, and with it all that senders had set up there
    void *user;
};

struct edge;

// It must be stopped and destroyed whether or not this succeeds.
bool edge_create(struct edge **edge_place, uv_loop_t *loop, const struct edge_spec *spec,
                 struct error *error);
struct backend *edge_backend(struct edge *edge);
void edge_stop(struct edge *edge);
// After the loop has run dry.
void edge_destroy(struct edge *edge);
