// Visitors' requests for large answers. They take turns, so that the memory for each is known to be there
// before it is made. Belongs to the network thread.
#pragma once

#include "server/peers/peer.h"

// As peer_submit. The peer must have no other job.
void downloads_submit(struct peer *peer, struct job *job);
// Call with each job that has come back, once its answer is with its peer.
void downloads_follow(struct peers *all, const struct job *job);
