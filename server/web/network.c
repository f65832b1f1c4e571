#include "server/web/network.h"

#include <sys/resource.h>
#include <unistd.h>

#include "common/log.h"
#include "server/peers/admission.h"
#include "server/peers/downloads.h"
#include "server/web/websocket.h"

enum {
    TLS_DESCRIPTORS = 3,  // for a WebSocket: its socket and its tunnel's pair
    OWN_DESCRIPTORS = 64, // for files, the GPU, NATS and the loop
    // Beyond the limit: the reserved places, and as many again for those that have been put out of theirs.
    EXTRA_PEERS = 2 * RESERVED_PEERS,
};

// Asks for the descriptors that MAX_PEERS need, and returns how many peers there are descriptors for.
// libwebsockets sizes its tables by this limit, so it should be no higher than needed either.
static int allow_descriptors(int per_peer) {
    struct rlimit limit = {0};
    getrlimit(RLIMIT_NOFILE, &limit);
    rlim_t wanted = (rlim_t)(MAX_PEERS + EXTRA_PEERS) * per_peer + OWN_DESCRIPTORS;
    limit.rlim_cur = wanted < limit.rlim_max ? wanted : limit.rlim_max;
    setrlimit(RLIMIT_NOFILE, &limit);
    int peers = ((int)limit.rlim_cur - OWN_DESCRIPTORS) / per_peer - EXTRA_PEERS;
    peers = peers > 1 ? peers : 1;
    if (peers < MAX_PEERS) {
        log_info("taking at most %d connections, since only %d files may be open (ulimit -n)", peers,
                 (int)limit.rlim_cur);
    }
    return peers;
}

bool network_init(struct network *network, uv_loop_t *loop, struct backend *backend,
                  const struct tls_files *tls, struct error *error) {
    network->peers.backend = backend;
    network->peers.reading.loop = loop;
    network->peers.limit = allow_descriptors(tls->cert ? TLS_DESCRIPTORS : 1);
    network->tls_files = *tls;
    if (!websocket_server_create(&network->websockets, loop, error)) {
        return false;
    }
    network->http =
        (struct http_spec){.loop = loop, .on_upgrade = websocket_server_adopt, .user = network->websockets};
    return !tls->cert || network_reload_tls(network, error);
}

bool network_reload_tls(struct network *network, struct error *error) {
    SSL_CTX *fresh = tls_load(&network->tls_files, error);
    if (!fresh) {
        return false;
    }
    if (!tls_check_dates(fresh, &network->tls_files, error)) {
        if (network->http.tls &&
            tls_check_dates(network->http.tls, &network->tls_files, &(struct error){0})) {
            SSL_CTX_free(fresh);
            return false;
        }
        log_error("%s; clients will refuse it", error->message);
    }
    SSL_CTX_free(network->http.tls);
    network->http.tls = fresh;
    network->peers.certificate_expiry = tls_expiry(fresh);
    return true;
}

static void receive(struct job *job) {
    struct peer *peer = peer_of_job(job);
    struct peers *all = peer->all;
    if (job->kind == JOB_LEAVE) {
        peer_destroy(peer);
    } else if (peer->wsi && job->kind == JOB_EVENT) {
        websocket_tell(peer->all, job);
    } else if (peer->wsi) {
        websocket_reply(peer, job);
    } else if (peer->http) {
        http_connection_answer(peer, job);
    }
    downloads_follow(all, job);
}

static void find_address(int socket, char address[INET6_ADDRSTRLEN]) {
    struct sockaddr_storage from = {0};
    getpeername(socket, (struct sockaddr *)&from, &(socklen_t){sizeof from});
    *address = '\0';
    uv_ip_name((const struct sockaddr *)&from, address, INET6_ADDRSTRLEN);
}

static int count_ordinary(const struct peers *peers) {
    int count = 0;
    for (const struct peer *peer = peers->first; peer; peer = peer->next) {
        count += !peer->over_limit;
    }
    return count;
}

// When the reserved places are full, the oldest peer there that is not an operator gives way, so that idle
// connections cannot keep an operator out. Returns false if there is no room.
static bool make_reserved_room(struct peers *peers) {
    int count = 0;
    struct peer *oldest = NULL;
    for (struct peer *peer = peers->first; peer; peer = peer->next) {
        if (peer->over_limit && (peer->http || (peer->wsi && !peer->ws.close_code))) {
            count++;
            oldest = peer->role == ROLE_CONTROL ? oldest : peer;
        }
    }
    if (count >= RESERVED_PEERS && oldest && oldest->http) {
        http_connection_close(oldest);
    } else if (count >= RESERVED_PEERS && oldest) {
        websocket_close(oldest, CLOSE_TRY_AGAIN);
    }
    return (count < RESERVED_PEERS || oldest) && peers->count <= peers->limit + EXTRA_PEERS;
}

// Browsers keep six connections open after a page has loaded, and open another if they need one. Closes the
// oldest such of this account, or of any if that is NULL. Returns false if there is none.
static bool close_an_idle_one(struct peers *peers, const struct account *account) {
    struct peer *oldest = NULL;
    for (struct peer *peer = peers->first; peer; peer = peer->next) {
        if (peer->http && !peer->over_limit && http_connection_is_idle(peer) &&
            (!account || peer->account == account)) {
            oldest = peer;
        }
    }
    if (oldest) {
        http_connection_close(oldest);
    }
    return oldest != NULL;
}

void network_on_accept(void *user, int socket) {
    struct network *network = user;
    struct peers *peers = &network->peers;
    struct peer *peer = peer_create(peers);
    peer->sender.receive = receive;
    char address[INET6_ADDRSTRLEN];
    find_address(socket, address);
    // A proxy's own address stands for many, which its requests will name.
    if (!admission_enter(peer, address) && !peers->access->spec.trust_proxy &&
        !close_an_idle_one(peers, peer->account)) {
        peer->over_limit = ERROR_BUSY;
    } else if (peers->count > peers->limit && count_ordinary(peers) > peers->limit &&
               !close_an_idle_one(peers, NULL)) {
        peer->over_limit = ERROR_UNAVAILABLE;
    }
    if (!peer->over_limit || make_reserved_room(peers)) {
        http_connection_open(peer, socket, &network->http);
    } else {
        peers->counters.refusals[peer->over_limit]++;
        close(socket);
        peer_destroy(peer);
    }
}

void network_on_job(void *user, struct job *job) {
    struct network *network = user;
    if (job->sender) {
        job->sender->receive(job);
    } else if (job->kind == JOB_EVENT) {
        websocket_tell(&network->peers, job);
    } else {
        websocket_broadcast(&network->peers, job);
    }
    job_destroy(job);
}

void network_hang_up(void *user) {
    struct network *network = user;
    for (struct peer *peer = network->peers.first; peer; peer = peer->next) {
        if (peer->wsi) {
            websocket_close(peer, CLOSE_TRY_AGAIN);
        }
    }
}

void network_close_all(struct network *network) {
    for (struct peer *peer = network->peers.first, *next; peer; peer = next) {
        next = peer->next;
        if (peer->wsi) {
            websocket_close(peer, CLOSE_GOING_AWAY);
        } else if (peer->http) {
            http_connection_finish(peer);
        }
    }
}

bool network_has_connections(const struct network *network) {
    for (const struct peer *peer = network->peers.first; peer; peer = peer->next) {
        if (peer->wsi || peer->http) {
            return true;
        }
    }
    return false;
}

void network_stop(struct network *network) {
    network->peers.backend = NULL;
    read_queue_stop(&network->peers.reading);
    for (struct peer *peer = network->peers.first, *next; peer; peer = next) {
        next = peer->next;
        if (peer->http) {
            http_connection_close(peer);
        }
    }
    if (network->websockets) {
        websocket_server_stop(network->websockets);
    }
}

void network_destroy(struct network *network) {
    if (network->websockets) {
        websocket_server_destroy(network->websockets);
    }
    while (network->peers.first) {
        peer_destroy(network->peers.first);
    }
    accounts_destroy(&network->peers.accounts);
    SSL_CTX_free(network->http.tls);
}
