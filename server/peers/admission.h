// Applies the rules of access to each connection and request. Belongs to the network thread.
#pragma once

#include "server/http/http_request.h"
#include "server/http/http_response.h"
#include "server/peers/peer.h"

// Counts the peer against its address. Returns false if that has too many.
bool admission_enter(struct peer *peer, const char *address);
// For each request, upgrades included: checks its headers, and sets the peer's role.
bool admission_check_request(struct peer *peer, const struct http_request *request, bool changes_things,
                             struct http_response *response, struct error *error);
// Fails, saying which limit it is over, for a peer in a reserved place.
bool admission_check_room(const struct peer *peer, struct error *error);
bool admission_require(const struct peer *peer, enum role role, const char *what, struct error *error);
// Returns false. A refusal for lack of a role becomes `unauthorized` if the peer has shown no token.
bool admission_refuse(const struct peer *peer, struct error *error);
