// Applies the rules of access to each connection, request and message. Belongs to the network thread.
#pragma once

#include "server/http/http_request.h"
#include "server/http/http_response.h"
#include "server/peers/peer.h"

enum {
    GUEST_MESSAGE_BYTES = 64 << 10
};

// Counts the peer against its address. Returns false if that has too many.
bool gate_enter(struct peer *peer, const char *address);
// For each request, upgrades included: checks its headers, and sets the peer's role.
bool gate_admit(struct peer *peer, const struct http_request *request, bool changes_things,
                struct http_response *response, struct error *error);
// Fails, saying which limit it is over, for a peer in a reserved place.
bool gate_check_room(const struct peer *peer, struct error *error);
bool gate_require(const struct peer *peer, enum role role, const char *what, struct error *error);
// Reads a message as far as the peer's role and rate allow, and carries out its `login`.
bool gate_read(struct peer *peer, struct job *job);
// For a route whose answer is large.
bool gate_afford_download(struct peer *peer, struct error *error);
