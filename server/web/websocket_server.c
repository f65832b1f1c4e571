#include "server/web/websocket_server.h"

#include "common/mem.h"
#include "protocol/client/sockets.h"
#include "server/http/tls_tunnel.h"
#include "server/web/first_frames.h"
#include "server/web/websocket.h"

struct websocket_server {
    struct sockets sockets;
    struct lws_vhost *vhost;
    uv_loop_t *loop;
    struct peer *adopting;
    struct first_frames first_frames;
};

// A peer that vanishes without a word is found out by a ping that it does not answer.
static const lws_retry_bo_t liveness = {.secs_since_valid_ping = 20, .secs_since_valid_hangup = 60};

static void close_peer(struct websocket_server *server, struct peer *peer) {
    first_frames_forget(&server->first_frames, peer);
    if (peer->tunnel) {
        tls_tunnel_release(peer->tunnel);
    }
    peer->tunnel = NULL;
    peer->wsi = NULL;
    peer_close(peer);
}

static int on_socket(struct lws *wsi, enum lws_callback_reasons reason, void *user, void *in, size_t size) {
    (void)user;
    if (!wsi) {
        return 0;
    }
    struct websocket_server *server = lws_context_user(lws_get_context(wsi));
    if (reason == LWS_CALLBACK_SERVER_NEW_CLIENT_INSTANTIATED && server->adopting) {
        lws_set_opaque_user_data(wsi, server->adopting);
        server->adopting->wsi = wsi;
        server->adopting = NULL;
    }
    struct peer *peer = lws_get_opaque_user_data(wsi);
    if (!peer) {
        return 0;
    }
    if (reason == LWS_CALLBACK_CLOSED || reason == LWS_CALLBACK_WSI_DESTROY) {
        lws_set_opaque_user_data(wsi, NULL);
        close_peer(server, peer);
        return 0;
    }
    if (reason == LWS_CALLBACK_WS_PEER_INITIATED_CLOSE) {
        sockets_accept_close(in, size);
    }
    // While stopping, agree to everything: version 4.3 asks before it drops a socket, and asks until it may.
    return peer->all->backend ? websocket_event(peer, reason, in, size) : 0;
}

static const struct lws_protocols protocols[] = {
    {.name = WEBSOCKET_PROTOCOL, .callback = on_socket, .rx_buffer_size = 1024, .tx_packet_size = 65536},
    {0},
};

bool websocket_server_create(struct websocket_server **place, uv_loop_t *loop, struct error *error) {
    struct websocket_server *server = *place = mem_alloc(1, sizeof *server);
    struct lws_context_creation_info info = {
        .port = CONTEXT_PORT_NO_LISTEN_SERVER,
        .protocols = protocols,
        .retry_and_idle_policy = &liveness,
        .options = LWS_SERVER_OPTION_EXPLICIT_VHOSTS,
        .user = server,
    };
    server->loop = loop;
    if (!first_frames_init(&server->first_frames, loop, websocket_take_first_frame, error) ||
        !sockets_init(&server->sockets, loop, &info, error)) {
        return false;
    }
    server->vhost = lws_create_vhost(server->sockets.context, &info);
    return server->vhost || error_set(error, ERROR_UNAVAILABLE, "libwebsockets cannot start a server");
}

void websocket_server_adopt(void *user, struct peer *peer, struct transport *transport,
                            const struct buffer *received, size_t early) {
    struct websocket_server *server = user;
    int socket = transport->socket;
    if (transport->tls && !(peer->tunnel = tls_tunnel_create(server->loop, transport, &socket))) {
        close_peer(server, peer);
        return;
    }
    if (!early) {
        first_frames_watch(&server->first_frames, peer, socket);
    }
    peer->ws.close_code =
        first_frames_is_unmasked(received->data + received->size - early, early) ? CLOSE_PROTOCOL_ERROR : 0;
    // This answers the handshake before it returns, and closes the socket if it fails.
    server->adopting = peer;
    lws_adopt_socket_vhost_readbuf(server->vhost, socket, (const char *)received->data, received->size);
    if (server->adopting) {
        close_peer(server, peer);
    }
    server->adopting = NULL;
}

void websocket_server_stop(struct websocket_server *server) {
    first_frames_stop(&server->first_frames);
    sockets_stop(&server->sockets);
}

void websocket_server_destroy(struct websocket_server *server) {
    sockets_destroy(&server->sockets);
    free(server);
}
