// What each HTTP path does.
#pragma once

#include "server/http/http_request.h"
#include "server/http/http_response.h"
#include "server/peers/peer.h"

// Once a request's head has come: sets the peer's role, or refuses. This covers WebSockets' handshakes too.
void routes_admit(struct peer *peer, const struct http_request *request, struct http_response *response);
// Once all of it has come: answers, or submits a job and leaves the response's `status` at 0.
void routes_dispatch(struct peer *peer, const struct http_request *request, struct http_response *response);
// Answers with that job, when it has come back.
void routes_answer(struct job *job, struct http_response *response);
// If not, routes_dispatch answers the same with or without it.
bool routes_want_body(const struct http_request *request);
