// The network thread's side of the server: it adopts sockets, and routes their events and the tick
// thread's answers to the code for each kind of peer.
#pragma once

#include "server/http/tls.h"
#include "server/web/http_connection.h"
#include "server/web/websocket_server.h"

// Zero-initialise, and set the peers' `access` and `public_url`.
struct network {
    struct peers peers;
    struct http_spec http;
    struct tls_files tls_files;
    struct websocket_server *websockets;
};

// It must be stopped and destroyed whether or not this succeeds.
bool network_init(struct network *network, uv_loop_t *loop, struct backend *backend,
                  const struct tls_files *tls, struct error *error);
// Reads the certificate and key again, for new connections. On failure, the old ones stay.
bool network_reload_tls(struct network *network, struct error *error);
// Callbacks for listener_start and ticker_spec. `user` is the network.
void network_on_accept(void *user, int socket);
void network_on_job(void *user, struct job *job);
// Closes every WebSocket, so that clients start afresh.
void network_hang_up(void *user);
// Starts to close every connection politely. The backend must still be running.
void network_close_all(struct network *network);
bool network_has_connections(const struct network *network);
// After the backend has stopped. Drops the connections that are left.
void network_stop(struct network *network);
// After the loop has run dry.
void network_destroy(struct network *network);
