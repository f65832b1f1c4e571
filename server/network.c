#include "server/network.h"

#include <errno.h>
#include <sys/resource.h>
#include <unistd.h>

#include "server/gate.h"
#include "server/http.h"
#include "server/routes.h"
#include "server/websocket.h"

enum {
    HEADER_SECONDS = 10
};

// A peer that vanishes without a word is found out by a ping that it does not answer.
static const lws_retry_bo_t liveness = {.secs_since_valid_ping = 20, .secs_since_valid_hangup = 60};

#define REFUSAL                                                                                              \
    "HTTP/1.1 %d Refused\r\nConnection: close\r\nContent-Type: text/plain\r\nContent-Length: %zu\r\n\r\n%s"

// Returns 0 to go on, or -1 to hang up.
static int confirm_upgrade(struct peer *peer, char *protocol) {
    struct lws *wsi = peer->wsi;
    if (strcasecmp(protocol, "websocket") != 0) {
        // Java's client offers HTTP/2 by default. libwebsockets stays with 1.1 only if it sees no name.
        *protocol = '\0';
        return 0;
    }
    char path[8];
    struct error error = {ERROR_NOT_FOUND, "the WebSocket is at /ws"};
    if (lws_hdr_copy(wsi, path, sizeof path, WSI_TOKEN_GET_URI) > 0 && strcmp(path, "/ws") == 0 &&
        gate_admit(peer, true, &error) &&
        (peer->all->backend->ticker || peer->all->backend->check_health(peer->all->backend, &error))) {
        return 0;
    }
    peer->all->counters.refusals[error.code]++;
    unsigned char text[LWS_PRE + 1024];
    int size = snprintf((char *)text + LWS_PRE, 1024, REFUSAL, error_http_status(error.code),
                        strlen(error.message), error.message);
    lws_write(wsi, text + LWS_PRE, size, LWS_WRITE_HTTP_HEADERS);
    return -1;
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
        return peer->all->backend ? confirm_upgrade(peer, in) : -1;
    default:
        if (!peer->all->backend) {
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

bool network_init(struct network *network, uv_loop_t *loop, struct backend *backend,
                  const struct tls_files *tls, struct error *error) {
    // libwebsockets sizes its tables by this limit, so it should be no higher than needed either.
    allow_descriptors(2 * MAX_PEERS);
    network->peers.backend = backend;
    struct lws_context_creation_info info = {
        .port = CONTEXT_PORT_NO_LISTEN_SERVER,
        .protocols = protocols,
        .timeout_secs = HEADER_SECONDS,
        .timeout_secs_ah_idle = HEADER_SECONDS,
        .keepalive_timeout = 60,
        .max_http_header_data = MAX_HEAD_BYTES,
        .retry_and_idle_policy = &liveness,
        .options = LWS_SERVER_OPTION_EXPLICIT_VHOSTS | (tls->cert ? LWS_SERVER_OPTION_DO_SSL_GLOBAL_INIT : 0),
        .ssl_cert_filepath = tls->cert,
        .ssl_private_key_filepath = tls->key,
        .alpn = "http/1.1",
    };
    if (!sockets_init(&network->sockets, loop, &info, error)) {
        return false;
    }
    // libwebsockets would start without files that it cannot open, and then serve nothing.
    bool readable = !tls->cert || (access(tls->cert, R_OK) == 0 && access(tls->key, R_OK) == 0);
    network->vhost = readable ? lws_create_vhost(network->sockets.context, &info) : NULL;
    return network->vhost ||
           error_set(error, ERROR_BAD_REQUEST, "cannot use --tls-cert %s with --tls-key %s: %s", tls->cert,
                     tls->key,
                     readable ? "they must be a PEM certificate and its own key, with no password"
                              : strerror(errno));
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

static void find_address(int socket, char address[INET6_ADDRSTRLEN]) {
    struct sockaddr_storage from = {0};
    getpeername(socket, (struct sockaddr *)&from, &(socklen_t){sizeof from});
    *address = '\0';
    uv_ip_name((const struct sockaddr *)&from, address, INET6_ADDRSTRLEN);
}

void network_on_accept(void *user, int socket) {
    struct network *network = user;
    struct peer *peer = peer_create(&network->peers);
    char address[INET6_ADDRSTRLEN];
    find_address(socket, address);
    struct error error;
    // A proxy's own address stands for many, which its requests will name.
    if ((gate_enter(peer, address, &error) || network->peers.access->spec.trust_proxy) &&
        (network->peers.count <= MAX_PEERS ||
         error_set(&error, ERROR_UNAVAILABLE, "the pond is at its limit of %d connections", MAX_PEERS))) {
        peer->wsi = lws_adopt_socket_vhost(network->vhost, socket); // which closes it on failure
    } else {
        network->peers.counters.refusals[error.code]++;
        dprintf(socket, REFUSAL, error_http_status(error.code), strlen(error.message), error.message);
        close(socket);
    }
    if (peer->wsi) {
        peer->visitor.receive = receive;
        lws_set_opaque_user_data(peer->wsi, peer);
    } else {
        peer_destroy(peer);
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

void network_hang_up(void *user) {
    struct network *network = user;
    for (struct peer *peer = network->peers.first; peer; peer = peer->next) {
        if (peer->wsi && peer->is_websocket) {
            lws_set_timeout(peer->wsi, PENDING_TIMEOUT_USER_OK, LWS_TO_KILL_ASYNC);
        }
    }
}

void network_stop(struct network *network) {
    network->peers.backend = NULL;
    sockets_stop(&network->sockets);
}

void network_destroy(struct network *network) {
    sockets_destroy(&network->sockets);
    while (network->peers.first) {
        peer_destroy(network->peers.first);
    }
    accounts_destroy(&network->peers.accounts);
}
