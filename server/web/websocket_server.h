// libwebsockets, which is given each connection that has asked to be a WebSocket. Belongs to the network
// thread. Its header and the HTTP parser's define the same names, so no header here includes it.
#pragma once

#include "server/http/transport.h"
#include "server/peers/peer.h"

struct websocket_server;

// It must be stopped and destroyed whether or not this succeeds.
bool websocket_server_create(struct websocket_server **place, uv_loop_t *loop, struct error *error);
// An upgrade_handler, whose `user` is the server.
void websocket_server_adopt(void *user, struct peer *peer, struct transport *transport,
                            const struct buffer *received, size_t early);
// Drops the connections that are left.
void websocket_server_stop(struct websocket_server *server);
// After the loop has run dry.
void websocket_server_destroy(struct websocket_server *server);
