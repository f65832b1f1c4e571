// pond-server. Sockets and signals live on this thread's loop, and the water on the tick thread:
//
//   listener -> network -> jobs -> ticker (scene, GPU, feed) -> replies and frames -> network
#include <signal.h>

#include "common/log.h"
#include "common/mem.h"
#include "protocol/scene_file.h"
#include "server/config.h"
#include "server/datagrams.h"
#include "server/invitation.h"
#include "server/listener.h"
#include "server/network.h"

static const int stop_signals[] = {SIGINT, SIGTERM};

struct server {
    uv_loop_t loop;
    uv_signal_t signals[COUNT_OF(stop_signals)];
    struct listener listener;
    struct network network;
    struct ticker *ticker;
    struct buffer public_url;
    struct store store;
    struct access access;
    bool tls;
    struct datagrams *udp[2];
};

// Takes the job over.
static bool prepare(struct server *server, struct job *job, const char *path, bool was_read,
                    struct error *error) {
    struct visitor visitor = {0};
    job->visitor = &visitor;
    if (was_read) {
        ticker_prepare(server->ticker, job);
        *error = job->error;
    }
    hand_destroy(&visitor.hand);
    job_destroy(job);
    return was_read && (!error->code || error_at(error, "%s", path));
}

static bool set_scene(struct server *server, const struct config *config, struct error *error) {
    struct job *job = job_create(JOB_COMMANDS, NULL);
    bool ok = !config->state || store_load(&server->store, &job->batch, error);
    bool saved = ok && job->batch.count;
    bool has_wall = false;
    for (int i = 0; saved && i < job->batch.count; i++) {
        const struct command *command = &job->batch.entries[i].command;
        has_wall |= command->op == OP_SCREEN ||
                    (command->op == OP_WALL && command->as.wall.rows + command->as.wall.columns);
    }
    if (saved) {
        log_info("starting from the state in %s%s%s", config->state,
                 config->scene ? "; --scene is for the first start only" : "",
                 config->wall && has_wall ? "; it has a wall, which pondctl wall FILE replaces" : "");
    }
    ok = ok && (saved || !config->scene || scene_file_read(config->scene, &job->batch, error));
    scene_file_override(&job->batch, &config->shape);
    ok = prepare(server, job, saved ? config->state : config->scene ? config->scene : "the scene", ok, error);
    if (ok && config->wall && !has_wall) {
        job = job_create(JOB_COMMANDS, NULL);
        ok = prepare(server, job, config->wall, scene_file_read(config->wall, &job->batch, error), error);
    }
    return ok;
}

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
    ticker_stop(server->ticker);
    network_stop(&server->network);
}

static void on_signal(uv_signal_t *handle, int number) {
    (void)number;
    struct server *server = handle->data;
    for (int i = 0; i < COUNT_OF(stop_signals); i++) {
        uv_close((uv_handle_t *)&server->signals[i], NULL);
    }
    listener_stop(&server->listener);
    stop(server);
}

static void start(struct server *server) {
    for (int i = 0; i < COUNT_OF(stop_signals); i++) {
        uv_signal_init(&server->loop, &server->signals[i]);
        server->signals[i].data = server;
        uv_signal_start(&server->signals[i], on_signal, stop_signals[i]);
    }
    listener_start(&server->listener, &server->loop, network_on_accept, &server->network);
    ticker_start(server->ticker);
    invitation_print(&server->listener, server->network.peers.public_url);
    log_info("listening on http%s://%s:%d/", server->tls ? "s" : "", server->listener.address,
             server->listener.port);
}

static bool serve(struct server *server, const struct config *config, struct error *error) {
    struct access_spec access = config->access;
    access.folder = config->state;
    access.exposed = !server->listener.loopback;
    if (!access_init(&server->access, &access, error)) {
        return false;
    }
    server->network.peers.access = &server->access;
    server->tls = config->tls.cert != NULL;
    struct ticker_spec spec = {.paused = config->paused,
                               .start_tick = (uint64_t)config->start_tick,
                               .store = config->state ? &server->store : NULL,
                               .user = &server->network,
                               .on_job = network_on_job};
    server->ticker = ticker_create(&server->loop, &spec, error);
    if (!server->ticker) {
        return false;
    }
    if (config->access.public_url) {
        buffer_printf(&server->public_url, "%s", config->access.public_url);
    } else {
        invitation_find_url(&server->listener, config->tls.cert, &server->public_url);
    }
    server->network.peers.public_url = buffer_text(&server->public_url);
    bool ok = set_scene(server, config, error) && open_udp(server, config, error) &&
              network_init(&server->network, &server->loop, server->ticker, &config->tls, error);
    (ok ? start : stop)(server);
    uv_run(&server->loop, UV_RUN_DEFAULT);
    network_destroy(&server->network);
    datagrams_destroy(server->udp[0]);
    datagrams_destroy(server->udp[1]);
    ticker_destroy(server->ticker);
    buffer_destroy(&server->public_url);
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
