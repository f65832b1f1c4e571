// A peer's message of commands, from its first piece to its job. Belongs to the network thread.
#pragma once

#include "server/peers/peer.h"

// Gathers a piece of a message.
void incoming_add(struct peer *peer, const void *data, size_t size);
size_t incoming_limit(const struct peer *peer);
bool incoming_is_too_large(const struct peer *peer);
void incoming_drop(struct peer *peer);
// Sends the gathered message to the backend, with its error if it cannot be read or is beyond the peer's role
// or rate. Its `login` is carried out here.
void incoming_submit(struct peer *peer, bool is_binary);
