// pond-server. Sockets live on this thread's loop, and the water on the tick thread:
//
//   listener -> network -> jobs -> ticker (scene, GPU, feed) -> replies and frames -> network
//
// With --nats, an origin also serves edges; with --edge, that origin takes the ticker's place.
#include <malloc.h>
#include <signal.h>
#include <sysexits.h>

#include "common/log.h"
#include "common/mem.h"
#include "server/cluster/cluster.h"
#include "server/config.h"
#include "server/first_scene.h"
#include "server/http/listener.h"
#include "server/inputs/inputs.h"
#include "server/process/watchdog.h"
#include "server/web/join_url.h"
#include "server/web/network.h"

enum {
    BEAT_MS = 500,
    TRIM_MS = 10000,
    CLOSING_LOOK_MS = 5,
    CLOSING_MS = 1000, // for clients to take their last answers and Close frames
};

struct server {
    uv_loop_t loop;
    struct watchdog *watchdog;
    struct heartbeat network_heartbeat, tick_heartbeat;
    uv_async_t stop, reload;
    uv_timer_t beat, trim, closing;
    uint64_t closing_deadline;
    struct listener listener;
    struct network network;
    struct ticker *ticker; // NULL on an edge
    struct cluster cluster;
    struct buffer public_url;
    struct store store;
    struct access access;
    bool tls;
    struct inputs *inputs;
};

static bool open_inputs(struct server *server, const struct config *config, struct error *error) {
    server->inputs =
        inputs_create(&server->loop, &config->inputs, &server->listener, &server->network.peers, error);
    return !error->code;
}

static void stop(struct server *server) {
    inputs_stop(server->inputs);
    if (server->ticker) {
        ticker_stop(server->ticker);
    }
    watchdog_note_saved(server->watchdog);
    cluster_stop(&server->cluster);
    network_stop(&server->network);
}

static void destroy(struct server *server) {
    cluster_destroy(&server->cluster);
    if (server->ticker) {
        ticker_destroy(server->ticker);
    }
    network_destroy(&server->network);
    inputs_destroy(server->inputs);
    buffer_destroy(&server->public_url);
}

static void on_closing(uv_timer_t *timer) {
    struct server *server = timer->data;
    if (!network_has_connections(&server->network) || uv_now(timer->loop) >= server->closing_deadline) {
        uv_close((uv_handle_t *)timer, NULL);
        stop(server);
    }
}

static void on_stop(uv_async_t *handle) {
    struct server *server = handle->data;
    uv_close((uv_handle_t *)&server->stop, NULL);
    uv_close((uv_handle_t *)&server->reload, NULL);
    uv_close((uv_handle_t *)&server->beat, NULL);
    uv_close((uv_handle_t *)&server->trim, NULL);
    listener_stop(&server->listener);
    network_close_all(&server->network);
    server->closing_deadline = uv_now(&server->loop) + CLOSING_MS;
    uv_timer_start(&server->closing, on_closing, 0, CLOSING_LOOK_MS);
}

static void on_reload(uv_async_t *handle) {
    struct server *server = handle->data;
    struct error error;
    if (!server->tls) {
        log_info("SIGHUP reloads the TLS certificate, and there is none");
    } else if (network_reload_tls(&server->network, &error)) {
        log_info("reloaded the TLS certificate");
    } else {
        log_error("%s; the old certificate stays in use", error.message);
    }
}

static void on_beat(uv_timer_t *timer) {
    (void)timer;
    heartbeat_beat();
}

// Otherwise the process stays as large as its busiest moment, and over months those get ever busier.
static void on_trim(uv_timer_t *timer) {
    (void)timer;
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

static void start(struct server *server) {
    uv_async_init(&server->loop, &server->stop, on_stop);
    uv_async_init(&server->loop, &server->reload, on_reload);
    uv_timer_init(&server->loop, &server->closing);
    server->stop.data = server->reload.data = server->closing.data = server;
    heartbeat_attach(&server->network_heartbeat);
    uv_timer_init(&server->loop, &server->beat);
    uv_timer_start(&server->beat, on_beat, 0, BEAT_MS);
    uv_timer_init(&server->loop, &server->trim);
    uv_timer_start(&server->trim, on_trim, TRIM_MS, TRIM_MS);
    listener_start(&server->listener, &server->loop, network_on_accept, &server->network);
    if (server->ticker) {
        ticker_start(server->ticker);
        inputs_start(server->inputs);
    }
    watchdog_watch(server->watchdog,
                   &(struct watchdog_spec){.network = &server->network_heartbeat,
                                           .tick = server->ticker ? &server->tick_heartbeat : NULL,
                                           .stop = &server->stop,
                                           .reload = &server->reload});
    join_url_print(&server->listener, server->network.peers.public_url);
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
        join_url_find(&server->listener, server->tls, &server->public_url);
    }
    server->network.peers.public_url = buffer_text(&server->public_url);
    server->network.peers.access = &server->access;
    return access_init(&server->access, &access, error);
}

static void on_job(void *user, struct job *job) {
    struct server *server = user;
    if (!job->sender) {
        cluster_publish(&server->cluster, job);
        inputs_tell(server->inputs, job);
    }
    network_on_job(&server->network, job);
}

static bool open_cluster(struct server *server, const struct config *config, struct error *error) {
    struct cluster_spec spec = {
        .options = config->nats,
        .is_edge = config->edge,
        .peers = &server->network.peers,
        .on_job = network_on_job,
        .on_loss = network_hang_up,
        .user = &server->network,
    };
    return cluster_open(&server->cluster, &server->loop, &spec, error);
}

static bool open_pond(struct server *server, const struct config *config, struct error *error) {
    struct ticker_spec spec = {
        .paused = config->paused,
        .solver = config->solver,
        .threads = (int)config->threads,
        .start_tick = (uint64_t)config->start_tick,
        .store = config->state ? &server->store : NULL,
        .heartbeat = &server->tick_heartbeat,
        .user = server,
        .on_job = on_job,
    };
    return (server->ticker = ticker_create(&server->loop, &spec, error)) &&
           first_scene_load(server->ticker, &server->store, config, error) &&
           open_inputs(server, config, error) &&
           network_init(&server->network, &server->loop, ticker_backend(server->ticker), &config->tls,
                        error) &&
           (!config->nats.urls || open_cluster(server, config, error));
}

static bool open_edge(struct server *server, const struct config *config, struct error *error) {
    return open_cluster(server, config, error) &&
           network_init(&server->network, &server->loop, server->cluster.backend, &config->tls, error);
}

static bool serve(struct server *server, const struct config *config, struct error *error) {
    bool ok = open_access(server, config, error);
    if (ok) {
        ok = config->edge ? open_edge(server, config, error) : open_pond(server, config, error);
    }
    if (ok) {
        start(server);
    } else {
        stop(server);
    }
    uv_run(&server->loop, UV_RUN_DEFAULT);
    destroy(server);
    return ok;
}

// systemd is told of a mistake that no restart can mend by a status of its own, which the unit names.
// A port, a GPU, memory or NATS may yet become free.
static int failure_status(const struct error *error) {
    bool may_pass = error->code == ERROR_UNAVAILABLE || error->code == ERROR_CONFLICT;
    return getenv("NOTIFY_SOCKET") && !may_pass ? EX_CONFIG : EXIT_FAILURE;
}

int main(int argc, char **argv) {
    struct config config = config_read(argc, argv);
    struct server server = {.watchdog = watchdog_create()};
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
    watchdog_destroy(server.watchdog);
    return ok ? EXIT_SUCCESS : failure_status(&error);
}
