// One HTTP connection: it reads a request, has routes.h answer it, writes the answer, and only then looks
// at the next. Belongs to the network thread.
//
// libwebsockets' own HTTP is not used, since it cannot wait for an answer: after a body, it reports the
// body's end again for any further byte without consuming it, and so spins if the next request comes early.
#pragma once

#include "server/http/transport.h"
#include "server/peers/peer.h"

// Takes over a connection that has asked to be a WebSocket. `received` holds its request and all after it,
// which is `early` bytes.
typedef void upgrade_handler(void *user, struct peer *peer, struct transport *transport,
                             const struct buffer *received, size_t early);

struct http_spec {
    uv_loop_t *loop;
    SSL_CTX *tls; // or NULL
    upgrade_handler *on_upgrade;
    void *user;
};

// Takes the socket over, and sets the peer's `http`.
void http_connection_open(struct peer *peer, int socket, const struct http_spec *spec);
// Answers with the job that the peer's request made.
void http_connection_answer(struct peer *peer, struct job *job);
// Closes the connection once the answer that is under way, if any, is written.
void http_connection_finish(struct peer *peer);
// Whether it is between requests.
bool http_connection_is_idle(const struct peer *peer);
// Closes it now. This and http_connection_finish may destroy the peer.
void http_connection_close(struct peer *peer);
