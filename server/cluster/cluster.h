// The server's part on NATS: an origin, which serves edges and scripts, or an edge. Belongs to the network
// thread.
#pragma once

#include "server/cluster/nats_options.h"
#include "server/peers/peer.h"

struct cluster_spec {
    struct nats_options options;
    bool is_edge;
    struct peers *peers;
    // For an edge: see edge_spec.
    job_handler *on_job;
    void (*on_loss)(void *user);
    void *user;
};

// Zero-initialise. Until it is opened, the calls below do nothing.
struct cluster {
    struct origin *origin;
    struct edge *edge;
    struct backend *backend; // an edge's
};

// It must be stopped and destroyed whether or not this succeeds.
bool cluster_open(struct cluster *cluster, uv_loop_t *loop, const struct cluster_spec *spec,
                  struct error *error);
// Call with every frame, keyframe and event of this server's own pond that is for no one sender.
void cluster_publish(struct cluster *cluster, struct job *job);
void cluster_stop(struct cluster *cluster);
// After the loop has run dry, and before the peers' accounts go.
void cluster_destroy(struct cluster *cluster);
