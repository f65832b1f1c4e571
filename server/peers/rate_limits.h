// How often a visitor, and its address, may ask for things. Belongs to the network thread.
#pragma once

#include "server/peers/peer.h"

// These two are for peers without the control role. Each sets the peer's `too_fast`.
bool rate_limits_allow_batch(struct peer *peer, const struct batch *batch, struct error *error);
void rate_limits_count_mistake(struct peer *peer, size_t size);
// For a route whose answer is large.
bool rate_limits_allow_download(struct peer *peer, struct error *error);
// Refuses while too much waits to be taken.
bool rate_limits_allow_memory(const struct peer *asker, struct error *error);
