#include "server/network.h"

#include <sys/resource.h>
#include <unistd.h>

#include "server/http.h"
#include "server/routes.h"
#include "server/websocket.h"

enum {
    HEADER_SECONDS = 10
};

// A peer that vanishes without a word is found out by a ping that it does not answer.
static const lws_retry_bo_t liveness = {.secs_since_valid_ping = 20, .secs_since_valid_hangup = 60};

// Returns 0 to go on, 1 after answering the request, or -1 to hang up.
static int confirm_upgrade(struct lws *wsi, char *protocol) {
    if (strcasecmp(protocol, "websocket") != 0) {
        // Java's client offers HTTP/2 by default. libwebsockets stays with 1.1 only if it sees no name.
        *protocol = '\0';
        return 0;
    }
    char path[8];
    if (lws_hdr_copy(wsi, path, sizeof path, WSI_TOKEN_GET_URI) > 0 && strcmp(path, "/ws") == 0) {
        return 0;
    }
    return lws_return_http_status(wsi, HTTP_STATUS_NOT_FOUND, "the WebSocket is at /ws") ? -1 : 1;
}

static int on_socket(struct lws *wsi, enum lws_callback_reasons reason, void *user, void *in, size_t size) {
    (void)user;
    struct peer *peer = wsi ? lws_get_opaque_user_data(wsi) : NULL;
    if (!peer) {
        return 0;
    }
    switch (reason) {
    case LWS_CALLBACK_WSI_DESTROY:
    case LWS_CALLBACK_CLOSED:
    case LWS_CALLBACK_CLOSED_HTTP:
        lws_set_opaque_user_data(wsi, NULL);
        peer_close(peer);
        return 0;
    case LWS_CALLBACK_HTTP_CONFIRM_UPGRADE:
        return confirm_upgrade(wsi, in);
    default:
        if (!peer->all->ticker) {
            return -1;
        }
        return peer->is_websocket || reason == LWS_CALLBACK_ESTABLISHED
                   ? websocket_event(peer, reason, in, size)
                   : http_event(peer, reason, in, size);
    }
}

static const struct lws_protocols protocols[] = {
    {.name = "millpond", .callback = on_socket, .rx_buffer_size = 1024, .tx_packet_size = 65536},
    {0},
};

static void allow_descriptors(rlim_t wanted) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = wanted < limit.rlim_max ? wanted : limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

bool network_init(struct network *network, uv_loop_t *loop, struct ticker *ticker, struct error *error) {
    // libwebsockets sizes its tables by this limit, so it should be no higher than needed either.
    allow_descriptors(2 * MAX_PEERS);
    network->peers.ticker = ticker;
    struct lws_context_creation_info info = {
        .port = CONTEXT_PORT_NO_LISTEN_SERVER,
        .protocols = protocols,
        .timeout_secs = HEADER_SECONDS,
        .timeout_secs_ah_idle = HEADER_SECONDS,
        .keepalive_timeout = 60,
        .max_http_header_data = MAX_HEAD_BYTES,
        .retry_and_idle_policy = &liveness,
    };
    if (!sockets_init(&network->sockets, loop, &info, error)) {
        return false;
    }
    network->vhost = lws_get_vhost_by_name(network->sockets.context, "default");
    return true;
}

static void receive(struct job *job) {
    struct peer *peer = peer_of_job(job);
    if (job->kind == JOB_LEAVE) {
        peer_destroy(peer);
    } else if (peer->wsi && job->kind == JOB_EVENT) {
        websocket_tell(peer->all, job);
    } else if (peer->wsi) {
        (peer->is_websocket ? websocket_reply : routes_answer)(peer, job);
    }
}

void network_on_accept(void *user, int socket) {
    struct network *network = user;
    if (network->peers.count >= MAX_PEERS) {
        static const char full[] = "HTTP/1.1 503 Refused\r\nConnection: close\r\n\r\n"
                                   "The pond is at its limit of connections.\n";
        send(socket, full, sizeof full - 1, MSG_NOSIGNAL);
        close(socket);
        return;
    }
    struct lws *wsi = lws_adopt_socket_vhost(network->vhost, socket); // which closes it on failure
    if (wsi) {
        struct peer *peer = peer_create(&network->peers);
        peer->wsi = wsi;
        peer->visitor.receive = receive;
        lws_get_peer_simple(wsi, peer->address, sizeof peer->address);
        lws_set_opaque_user_data(wsi, peer);
    }
}

void network_on_job(void *user, struct job *job) {
    struct network *network = user;
    if (job->visitor) {
        job->visitor->receive(job);
    } else {
        (job->kind == JOB_EVENT ? websocket_tell : websocket_broadcast)(&network->peers, job);
    }
    job_destroy(job);
}

void network_stop(struct network *network) {
    network->peers.ticker = NULL;
    sockets_stop(&network->sockets);
}

void network_destroy(struct network *network) {
    sockets_destroy(&network->sockets);
    while (network->peers.first) {
        peer_destroy(network->peers.first);
    }
}
