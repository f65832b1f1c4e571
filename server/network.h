// The network thread's side of the server: it adopts sockets, and routes their events and the tick
// thread's answers to the code for each kind of peer.
#pragma once

#include "server/peer.h"

// Both NULL for none.
struct tls_files {
    const char *cert, *key;
};

// Zero-initialise, and set the peers' `access` and `public_url`.
struct network {
    struct sockets sockets;
    struct lws_vhost *vhost;
    struct peers peers;
};

bool network_init(struct network *network, uv_loop_t *loop, struct backend *backend,
                  const struct tls_files *tls, struct error *error);
// Callbacks for listener_start and ticker_spec. `user` is the network.
void network_on_accept(void *user, int socket);
void network_on_job(void *user, struct job *job);
// Closes every WebSocket, so that clients start afresh.
void network_hang_up(void *user);
// After the backend has stopped.
void network_stop(struct network *network);
// After the loop has run dry.
void network_destroy(struct network *network);
