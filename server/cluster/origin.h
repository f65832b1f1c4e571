// The pond on NATS: it serves edges and scripts, and sees that it is the pond's only origin.
// Belongs to the network thread.
#pragma once

#include "server/cluster/bus.h"
#include "server/peers/peer.h"

struct origin;

// It must be stopped and destroyed whether or not this succeeds.
bool origin_create(struct origin **origin_place, uv_loop_t *loop, const struct nats_options *options,
                   struct peers *peers, struct error *error);
// Call with every frame, keyframe and event that is for no one sender.
void origin_publish(struct origin *origin, struct job *job);
void origin_stop(struct origin *origin);
// After the loop has run dry, and before the peers' accounts go.
void origin_destroy(struct origin *origin);
