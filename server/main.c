// pond-server. Sockets and signals live on this thread's loop, and the water on the tick thread:
//
//   listener -> network -> jobs -> ticker (scene, GPU, feed) -> replies and frames -> network
#include <signal.h>

#include "common/log.h"
#include "common/mem.h"
#include "common/options.h"
#include "protocol/url.h"
#include "server/invitation.h"
#include "server/listener.h"
#include "server/network.h"
#include "server/scene_file.h"

struct config {
    const char *scene, *listen, *public_url;
    double port;
    struct command shape; // a `set` of the size and grid that were given
    bool paused;
};

static const int stop_signals[] = {SIGINT, SIGTERM};

struct server {
    uv_loop_t loop;
    uv_signal_t signals[COUNT_OF(stop_signals)];
    struct listener listener;
    struct network network;
    struct ticker *ticker;
    struct buffer public_url;
};

static struct config read_config(int argc, char **argv) {
    struct config config = {.listen = "127.0.0.1", .port = DEFAULT_PORT, .shape = {.op = OP_SET}};
    struct settings *shape = &config.shape.as.set;
    const struct field *size = fields_find(op_specs[OP_SET].fields, "size");
    const struct field *grid = fields_find(op_specs[OP_SET].fields, "grid");
    const struct option_spec options[] = {
        {"scene", "FILE", "Start with this scene; without one the water is flat", .text = &config.scene},
        {"listen", "ADDRESS", "Listen here (127.0.0.1); 0.0.0.0 lets other machines in",
         .text = &config.listen},
        {"port", "N", "Listen on this port (8642); 0 takes any that is free", .number = &config.port,
         .max = 65535, .whole = true},
        {"public-url", "URL", "What the QR code says, if not this machine's own address",
         .text = &config.public_url},
        {"size", "WxH", "The pond's size in metres (4x2.25)", .pair = shape->size, .min = size->min,
         .max = size->max},
        {"grid", "WxH", "Its cells (768x432), which are square", .pair = shape->grid, .min = grid->min,
         .max = grid->max, .whole = true},
        {"paused", NULL, "Start with time stopped", .flag = &config.paused},
        {0},
    };
    options_parse(&(struct program_spec){"pond-server", "[OPTION]...",
                                         "Simulates a shared pond, and streams it to viewers.",
                                         .options = options},
                  argc, argv);
    if (shape->size[0] > 0) {
        command_give(&config.shape, "size");
    }
    if (shape->grid[0] > 0) {
        command_give(&config.shape, "grid");
    }
    struct error error;
    if (config.public_url && !url_parse(config.public_url, &(struct url){0}, &error)) {
        options_fail("--public-url: %s", error.message);
    }
    struct scene scene;
    scene_init(&scene);
    if (!config.scene && !scene_apply(&scene, &config.shape, 0, &error)) {
        options_fail("%s", error.message);
    }
    return config;
}

static bool set_scene(struct ticker *ticker, const struct config *config, struct error *error) {
    struct visitor visitor = {0};
    struct job *job = job_create(JOB_COMMANDS, &visitor);
    bool ok = !config->scene || scene_file_read(config->scene, &job->batch, error);
    if (ok) {
        scene_file_override(&job->batch, &config->shape);
        ticker_prepare(ticker, job);
        *error = job->error;
        ok = !error->code || error_at(error, "%s", config->scene);
    }
    job_destroy(job);
    return ok;
}

static void on_signal(uv_signal_t *handle, int number) {
    (void)number;
    struct server *server = handle->data;
    for (int i = 0; i < COUNT_OF(stop_signals); i++) {
        uv_close((uv_handle_t *)&server->signals[i], NULL);
    }
    listener_stop(&server->listener);
    ticker_stop(server->ticker);
    network_stop(&server->network);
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
    log_info("listening on http://%s:%d/", server->listener.address, server->listener.port);
}

static bool serve(struct server *server, const struct config *config, struct error *error) {
    struct ticker_spec spec = {.paused = config->paused, .user = &server->network, .on_job = network_on_job};
    server->ticker = ticker_create(&server->loop, &spec, error);
    if (!server->ticker) {
        return false;
    }
    if (config->public_url) {
        buffer_printf(&server->public_url, "%s", config->public_url);
    } else {
        invitation_find_url(&server->listener, &server->public_url);
    }
    server->network.peers.public_url = buffer_text(&server->public_url);
    bool ok = set_scene(server->ticker, config, error) &&
              network_init(&server->network, &server->loop, server->ticker, error);
    if (ok) {
        start(server);
    } else {
        ticker_stop(server->ticker);
    }
    uv_run(&server->loop, UV_RUN_DEFAULT);
    network_destroy(&server->network);
    ticker_destroy(server->ticker);
    buffer_destroy(&server->public_url);
    return ok;
}

int main(int argc, char **argv) {
    struct config config = read_config(argc, argv);
    struct server server = {0};
    struct error error;
    bool ok = listener_init(&server.listener, config.listen, (int)config.port, &error);
    if (ok) {
        uv_loop_init(&server.loop);
        ok = serve(&server, &config, &error);
        listener_destroy(&server.listener);
        if (uv_loop_close(&server.loop) != 0) {
            ok = error_set(&error, ERROR_UNAVAILABLE, "bug: a handle was left open");
        }
    }
    if (!ok) {
        log_error("%s", error.message);
    }
    return !ok;
}
