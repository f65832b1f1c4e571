#include "server/config.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/mem.h"
#include "common/options.h"
#include "protocol/client/url.h"
#include "protocol/scene/scene.h"
#include "protocol/scene/scene_change.h"
#include "server/solver/workers.h"

static const char *const roles[] = {"auto", "control", "touch", "view", "none", NULL};

static void check_access(const struct config *config) {
    if (!config->tls.cert != !config->tls.key) {
        options_fail("--tls-cert and --tls-key go together");
    }
    for (int i = 0; i < config->access.origins.count; i++) {
        const char *origin = config->access.origins.text[i];
        if (strcmp(origin, "*") != 0 && (!strstr(origin, "://") || strpbrk(origin, ";,'") ||
                                         !url_parse(origin, &(struct url){0}, &(struct error){0}))) {
            options_fail("--allow-origin must be like https://museum.example, not '%s'", origin);
        }
    }
}

static void check_hosts(const char *flag, const struct texts *hosts) {
    for (int i = 0; i < hosts->count; i++) {
        const char *colon = strrchr(hosts->text[i], ':');
        double port;
        if (!colon || colon == hosts->text[i] || !options_number(colon + 1, &port) || port < 1 ||
            port > 65535) {
            options_fail("--%s must be like 192.168.1.20:9000, not '%s'", flag, hosts->text[i]);
        }
    }
}

static void read_inputs(struct inputs_spec *inputs, const struct texts *probes) {
    check_hosts("tuio-connect", &inputs->trackers);
    check_hosts("osc-send", &inputs->osc_targets);
    if (probes->count && !inputs->osc_targets.count) {
        options_fail("--osc-probe needs --osc-send");
    }
    for (int i = 0; i < probes->count; i++) {
        double *at = inputs->probes[inputs->probe_count++];
        char *rest;
        at[0] = strtod(probes->text[i], &rest);
        if (*rest != ',' || !options_number(rest + 1, &at[1]) ||
            !(fabs(at[0] - 0.5) <= 0.5 && fabs(at[1] - 0.5) <= 0.5)) {
            options_fail("--osc-probe must be like 0.5,0.25, with numbers from 0 to 1, not '%s'",
                         probes->text[i]);
        }
    }
}

static const char default_pond[] = "main";

static void check_nats(const struct config *config) {
    const struct nats_options *nats = &config->nats;
    size_t size = strspn(nats->pond, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_");
    if (!size || size > NAME_MAX_BYTES || nats->pond[size]) {
        options_fail("--pond must be 1 to %d letters, digits, - or _", NAME_MAX_BYTES);
    }
    if (!nats->urls &&
        (config->edge || nats->pond != default_pond || nats->credentials || nats->ca || nats->cert)) {
        options_fail("--edge, --pond and the flags for NATS need --nats URL");
    }
    const char *files[] = {nats->credentials, nats->ca, nats->cert, nats->key};
    for (int i = 0; i < COUNT_OF(files); i++) {
        if (files[i] && access(files[i], R_OK) != 0) {
            options_fail("cannot read %s: %s", files[i], strerror(errno));
        }
    }
    if (!nats->cert != !nats->key) {
        options_fail("--nats-cert and --nats-key go together");
    }
    const struct inputs_spec *inputs = &config->inputs;
    if (config->edge && (config->scene || config->wall || config->shape.given || config->paused ||
                         config->solver.kind || config->solver.require_gpu || config->threads ||
                         inputs_come_in(inputs) || inputs->osc_targets.count)) {
        options_fail("an --edge has no water of its own: give --scene, --wall, --size, --grid, --paused, "
                     "--solver, --threads, --require-gpu and the flags for OSC and TUIO to the origin");
    }
}

static void finish(struct config *config) {
    const struct settings *shape = &config->shape.as.set;
    check_access(config);
    if (config->solver.require_gpu && config->solver.kind == SOLVER_CPU) {
        options_fail("--require-gpu rules out --solver cpu: leave one of them out");
    }
    if (shape->size[0] > 0) {
        command_give(&config->shape, "size");
    }
    if (shape->grid[0] > 0) {
        command_give(&config->shape, "grid");
    }
    struct error error;
    if (config->access.public_url && !url_parse(config->access.public_url, &(struct url){0}, &error)) {
        options_fail("--public-url: %s", error.message);
    }
    check_nats(config);
    struct scene scene;
    scene_init(&scene);
    if (!config->scene && !config->state && !scene_apply(&scene, &config->shape, 0, &error)) {
        options_fail("%s", error.message);
    }
}

struct config config_read(int argc, char **argv) {
    struct config config = {.listen = "127.0.0.1",
                            .port = DEFAULT_PORT,
                            .nats.pond = default_pond,
                            .access.max_per_address = 1500,
                            .shape = {.op = OP_SET}};
    struct settings *shape = &config.shape.as.set;
    const struct field *size = fields_find(op_specs[OP_SET].fields, "size");
    const struct field *grid = fields_find(op_specs[OP_SET].fields, "grid");
    struct texts probes = {0};
    const struct option_spec options[] = {
        {"scene", "FILE", "Start with this scene; without one the water is flat", .text = &config.scene},
        {"listen", "ADDRESS", "Listen here (127.0.0.1); 0.0.0.0 lets other machines in, and :: by IPv6 too",
         .text = &config.listen},
        {"port", "N", "Listen on this port (8642); 0 takes any that is free", .number = &config.port,
         .max = 65535, .whole = true},
        {"public-url", "URL", "What the QR code says, if not this machine's own address",
         .text = &config.access.public_url},
        {"size", "WxH", "The pond's size in metres (4x2.25)", .pair = shape->size, .unit = size->unit,
         .min = size->min, .max = size->max},
        {"grid", "WxH", "Its cells (768x432), which are square", .pair = shape->grid, .min = grid->min,
         .max = grid->max, .whole = true},
        {"paused", NULL, "Start with time stopped", .flag = &config.paused},
        {"solver", "KIND", "Simulate on the gpu or the cpu; auto takes a GPU if there is one",
         .choice = &config.solver.kind, .choices = SOLVER_NAMES},
        {"threads", "N", "Threads for a large grid (one a core, up to 8)", .number = &config.threads,
         .min = 1, .max = WORKERS_MAX_THREADS, .whole = true},
        {"require-gpu", NULL, "Refuse to run without a GPU", .flag = &config.solver.require_gpu},
        {"state", "DIR", "Keep the scene here as it changes, and start from it", .text = &config.state},
        {"wall", "FILE", "The display wall's screens", .text = &config.wall},
        {"osc-port", "N", "Take OSC on this UDP port; may be repeated", .numbers = &config.inputs.osc_ports,
         .max = 65535, .whole = true},
        {"tuio-port", "N", "Take TUIO and Augmenta on this UDP port, by convention 3333; may be repeated",
         .numbers = &config.inputs.tuio_ports, .max = 65535, .whole = true},
        {"tuio-tcp-port", "N", "Take TUIO from trackers that connect to this TCP port; may be repeated",
         .numbers = &config.inputs.tuio_tcp_ports, .max = 65535, .whole = true},
        {"tuio-connect", "HOST:PORT", "Take TUIO from a tracker that listens on TCP; may be repeated",
         .texts = &config.inputs.trackers},
        {"osc-send", "HOST:PORT", "Send touches, probes and the fish's events there as OSC; may be repeated",
         .texts = &config.inputs.osc_targets},
        {"osc-probe", "X,Y", "With --osc-send: a point whose height to send; may be repeated",
         .texts = &probes},
        {"public", "ROLE", "What anyone may do with no token: control, touch, view or none",
         .choice = &config.access.public_role, .choices = roles},
        {"udp-role", "ROLE", "What OSC and TUIO may do: touch, or control", .choice = &config.access.udp_role,
         .choices = (const char *const[]){"auto", "control", "touch", NULL}},
        {"allow-origin", "URL", "A web site that may embed or drive the pond, or *; may be repeated",
         .texts = &config.access.origins},
        {"allow-host", "NAME", "A DNS name that the server goes by; may be repeated",
         .texts = &config.access.hosts},
        {"trust-proxy", NULL, "Take visitors' addresses from X-Forwarded-For",
         .flag = &config.access.trust_proxy},
        {"max-per-address", "N", "Connections from one address (1500), once tokens are in use",
         .number = &config.access.max_per_address, .min = 1, .max = MAX_PEERS, .whole = true},
        {"tls-cert", "FILE", "Serve HTTPS with this PEM certificate chain; SIGHUP reloads it",
         .text = &config.tls.cert},
        {"tls-key", "FILE", "And this private key", .text = &config.tls.key},
        {"nats", "URL", "Share the pond through NATS; commas part several servers",
         .text = &config.nats.urls},
        {"edge", NULL, "Serve the pond of the origin on NATS, with no GPU", .flag = &config.edge},
        {"pond", "NAME", "Its name on NATS (main)", .text = &config.nats.pond},
        {"nats-creds", "FILE", "Log in to NATS with this credentials file", .text = &config.nats.credentials},
        {"nats-ca", "FILE", "Use TLS to NATS, trusting these certificates", .text = &config.nats.ca},
        {"nats-cert", "FILE", "Show NATS this client certificate", .text = &config.nats.cert},
        {"nats-key", "FILE", "And its private key", .text = &config.nats.key},
        {"start-tick", "N", "Count ticks from here (0), to try out an old pond", .number = &config.start_tick,
         .max = 1e12, .whole = true},
        {0},
    };
    options_parse(&(struct program_spec){"pond-server", "[OPTION]...",
                                         "Simulates a shared pond, and streams it to viewers.",
                                         .options = options},
                  argc, argv);
    read_inputs(&config.inputs, &probes);
    finish(&config);
    return config;
}
