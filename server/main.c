// pond-server. Sockets and signals live on this thread's loop, and the water on the tick thread:
//
//   listener -> network -> jobs -> ticker (scene, GPU, feed) -> replies and frames -> network
//
// With --nats, an origin also serves edges; with --edge, that origin takes the ticker's place.
#include <malloc.h>
#include <signal.h>

#include "common/log.h"
#include "common/mem.h"
#include "server/config.h"
#include "server/datagrams.h"
#include "server/edge.h"
#include "server/invitation.h"
#include "server/listener.h"
#include "server/network.h"
#include "server/opening.h"
#include "server/origin.h"

static const int stop_signals[] = {SIGINT, SIGTERM};
enum {
    TRIM_MS = 10000
};

struct server {
    uv_loop_t loop;
    uv_signal_t signals[COUNT_OF(stop_signals)];
    uv_timer_t trim;
    struct listener listener;
    struct network network;
    struct ticker *ticker; // or, on an edge,
    struct edge *edge;
    struct origin *origin;
    struct buffer public_url;
    struct store store;
    struct access access;
    bool tls;
    struct datagrams *udp[2];
};

static bool open_udp(struct server *server, const struct config *config, struct error *error) {
    error->code = ERROR_NONE;
    for (int i = 0; i < COUNT_OF(server->udp) && !error->code; i++) {
        if (config->udp_ports[i] >= 0) {
            struct datagrams_spec spec = {server->listener.host, (int)config->udp_ports[i], .tuio = i == 1,
                                          &server->network.peers};
            server->udp[i] = datagrams_create(&server->loop, &spec, error);
        }
    }
    return !error->code;
}

static void stop(struct server *server) {
    datagrams_stop(server->udp[0]);
    datagrams_stop(server->udp[1]);
    if (server->origin) {
        origin_stop(server->origin);
    }
    if (server->edge) {
        edge_stop(server->edge);
    }
    if (server->ticker) {
        ticker_stop(server->ticker);
    }
    network_stop(&server->network);
}

static void destroy(struct server *server) {
    if (server->origin) {
        origin_destroy(server->origin);
    }
    if (server->edge) {
        edge_destroy(server->edge);
    }
    if (server->ticker) {
        ticker_destroy(server->ticker);
    }
    network_destroy(&server->network);
    datagrams_destroy(server->udp[0]);
    datagrams_destroy(server->udp[1]);
    buffer_destroy(&server->public_url);
}

static void on_signal(uv_signal_t *handle, int number) {
    (void)number;
    struct server *server = handle->data;
    for (int i = 0; i < COUNT_OF(stop_signals); i++) {
        uv_close((uv_handle_t *)&server->signals[i], NULL);
    }
    uv_close((uv_handle_t *)&server->trim, NULL);
    listener_stop(&server->listener);
    stop(server);
}

// Otherwise the process stays as large as its busiest moment, and over months those get ever busier.
static void on_trim(uv_timer_t *timer) {
    (void)timer;
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

static void start(struct server *server) {
    for (int i = 0; i < COUNT_OF(stop_signals); i++) {
        uv_signal_init(&server->loop, &server->signals[i]);
        server->signals[i].data = server;
        uv_signal_start(&server->signals[i], on_signal, stop_signals[i]);
    }
    uv_timer_init(&server->loop, &server->trim);
    uv_timer_start(&server->trim, on_trim, TRIM_MS, TRIM_MS);
    listener_start(&server->listener, &server->loop, network_on_accept, &server->network);
    if (server->ticker) {
        ticker_start(server->ticker);
    }
    invitation_print(&server->listener, server->network.peers.public_url);
    log_info("listening on http%s://%s:%d/", server->tls ? "s" : "", server->listener.address,
             server->listener.port);
}

static bool open_access(struct server *server, const struct config *config, struct error *error) {
    struct access_spec access = config->access;
    access.folder = config->state;
    access.exposed = !server->listener.loopback;
    server->tls = config->tls.cert != NULL;
    if (access.public_url) {
        buffer_printf(&server->public_url, "%s", access.public_url);
    } else {
        invitation_find_url(&server->listener, server->tls, &server->public_url);
    }
    server->network.peers.public_url = buffer_text(&server->public_url);
    server->network.peers.access = &server->access;
    return access_init(&server->access, &access, error);
}

static void on_job(void *user, struct job *job) {
    struct server *server = user;
    if (server->origin && !job->visitor) {
        origin_publish(server->origin, job);
    }
    network_on_job(&server->network, job);
}

static bool open_pond(struct server *server, const struct config *config, struct error *error) {
    struct ticker_spec spec = {config->paused, (uint64_t)config->start_tick,
                               config->state ? &server->store : NULL, server, on_job};
    return (server->ticker = ticker_create(&server->loop, &spec, error)) &&
           opening_set_scene(server->ticker, &server->store, config, error) &&
           open_udp(server, config, error) &&
           network_init(&server->network, &server->loop, ticker_backend(server->ticker), &config->tls,
                        error) &&
           (!config->nats.urls ||
            origin_create(&server->origin, &server->loop, &config->nats, &server->network.peers, error));
}

static bool open_edge(struct server *server, const struct config *config, struct error *error) {
    struct edge_spec spec = {config->nats, &server->network.peers.counters.nats_bytes, network_on_job,
                             network_hang_up, &server->network};
    return edge_create(&server->edge, &server->loop, &spec, error) &&
           network_init(&server->network, &server->loop, edge_backend(server->edge), &config->tls, error);
}

static bool serve(struct server *server, const struct config *config, struct error *error) {
    bool ok =
        open_access(server, config, error) && (config->edge ? open_edge : open_pond)(server, config, error);
    (ok ? start : stop)(server);
    uv_run(&server->loop, UV_RUN_DEFAULT);
    destroy(server);
    return ok;
}

int main(int argc, char **argv) {
    struct config config = config_read(argc, argv);
    struct server server = {0};
    struct error error;
    signal(SIGXFSZ, SIG_IGN); // a file too large is then an error to report
    bool has_store = config.state && store_open(&server.store, config.state, &error);
    bool ok = (has_store || !config.state) &&
              listener_init(&server.listener, config.listen, (int)config.port, &error);
    if (ok) {
        uv_loop_init(&server.loop);
        ok = serve(&server, &config, &error);
        listener_destroy(&server.listener);
        if (uv_loop_close(&server.loop) != 0) {
            ok = error_set(&error, ERROR_UNAVAILABLE, "bug: a handle was left open");
        }
    }
    if (has_store) {
        store_close(&server.store);
    }
    if (!ok) {
        log_error("%s", error.message);
    }
    return !ok;
}
