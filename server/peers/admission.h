// Applies the rules of access to each connection, request and message. Belongs to the network thread.
#pragma once

#include "server/http/http_request.h"
#include "server/http/http_response.h"
#include "server/peers/peer.h"

enum {
    VISITOR_MESSAGE_BYTES = 64 << 10
};

// Counts the peer against its address. Returns false if that has too many.
bool admission_enter(struct peer *peer, const char *address);
// For each request, upgrades included: checks its headers, and sets the peer's role.
bool admission_check_request(struct peer *peer, const struct http_request *request, bool changes_things,
                             struct http_response *response, struct error *error);
// Fails, saying which limit it is over, for a peer in a reserved place.
bool admission_check_room(const struct peer *peer, struct error *error);
bool admission_require(const struct peer *peer, enum role role, const char *what, struct error *error);
// Reads a message as far as the peer's role and rate allow, and carries out its `login`.
bool gate_read(struct peer *peer, struct job *job);
// For a route whose answer is large.
bool rate_limits_allow_download(struct peer *peer, struct error *error);
