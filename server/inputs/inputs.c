#include "server/inputs/inputs.h"

#include <stdlib.h>
#include <string.h>

#include "common/log.h"
#include "common/mem.h"
#include "server/inputs/osc_output.h"
#include "server/inputs/tcp_port.h"
#include "server/inputs/udp_port.h"

enum {
    SWEEP_MS = 100
};

struct inputs {
    struct inputs_spec spec;
    uv_timer_t sweep;
    struct input_senders senders;
    struct udp_port *udp[2 * OPTIONS_MAX_REPEATS * MAX_LISTENED]; // for OSC, and for TUIO
    int udp_count;
    struct tcp_port tcp;
    struct osc_output output;
};

static const struct sockaddr *make_address(const char *host, int port, struct sockaddr_storage *address) {
    if (uv_ip4_addr(host, port, (struct sockaddr_in *)address) != 0) {
        uv_ip6_addr(host, port, (struct sockaddr_in6 *)address);
    }
    return (const struct sockaddr *)address;
}

// IPv4 is preferred, since many programs that take OSC listen on nothing else.
static bool resolve(const char *flag, const char *text, struct sockaddr_storage *address,
                    struct error *error) {
    const char *colon = strrchr(text, ':'); // config.c has seen that there is one
    bool bracketed = *text == '[' && colon[-1] == ']';
    char host[256];
    snprintf(host, sizeof host, "%.*s", (int)(colon - text) - 2 * bracketed, text + bracketed);
    struct addrinfo *found;
    int failure = getaddrinfo(host, colon + 1, &(struct addrinfo){.ai_socktype = SOCK_DGRAM}, &found);
    if (failure || !found) {
        return error_set(error, ERROR_UNAVAILABLE, "--%s: cannot find %s: %s", flag, host,
                         gai_strerror(failure));
    }
    const struct addrinfo *best = found;
    for (const struct addrinfo *each = found; each && best->ai_family != AF_INET; each = each->ai_next) {
        best = each->ai_family == AF_INET ? each : best;
    }
    memcpy(address, best->ai_addr, best->ai_addrlen);
    freeaddrinfo(found);
    return true;
}

static void on_sweep(uv_timer_t *timer) {
    struct inputs *inputs = timer->data;
    input_senders_sweep(&inputs->senders);
    tcp_port_dial(&inputs->tcp);
}

enum port_kind {
    PORT_OSC,
    PORT_TUIO,
    PORT_TUIO_TCP,
};

// `port` becomes the one that was taken.
static bool open_port(struct inputs *inputs, enum port_kind kind, const char *host, int *port,
                      struct error *error) {
    struct sockaddr_storage storage;
    const struct sockaddr *address = make_address(host, *port, &storage);
    if (kind == PORT_TUIO_TCP) {
        return tcp_port_listen(&inputs->tcp, address, port, error);
    }
    struct udp_port *udp = inputs->udp[inputs->udp_count++] = mem_alloc(1, sizeof *udp);
    udp->senders = &inputs->senders;
    udp->is_tracker = kind == PORT_TUIO;
    return udp_port_open(udp, inputs->sweep.loop, address, port, error);
}

static bool open_ports(struct inputs *inputs, enum port_kind kind, const struct numbers *ports,
                       const struct listener *listener, struct error *error) {
    static const char *const takings[] = {"OSC on UDP", "TUIO on UDP", "TUIO on TCP"};
    for (int i = 0; i < ports->count; i++) {
        int port = (int)ports->number[i];
        if (!open_port(inputs, kind, listener->hosts[0], &port, error)) {
            return false;
        }
        struct error trouble;
        if (listener->count > 1 && !open_port(inputs, kind, listener->hosts[1], &port, &trouble)) {
            log_info("on %s: %s", listener->hosts[1], trouble.message);
        }
        log_info("taking %s port %d", takings[kind], port);
    }
    return true;
}

struct inputs *inputs_create(uv_loop_t *loop, const struct inputs_spec *spec, const struct listener *listener,
                             struct peers *peers, struct error *error) {
    struct inputs *inputs = mem_alloc(1, sizeof *inputs);
    inputs->spec = *spec;
    inputs->senders.peers = peers;
    inputs->tcp.senders = &inputs->senders;
    inputs->tcp.loop = loop;
    uv_timer_init(loop, &inputs->sweep);
    inputs->sweep.data = inputs;
    error->code = ERROR_NONE;
    bool ok = open_ports(inputs, PORT_OSC, &spec->osc_ports, listener, error) &&
              open_ports(inputs, PORT_TUIO, &spec->tuio_ports, listener, error) &&
              open_ports(inputs, PORT_TUIO_TCP, &spec->tuio_tcp_ports, listener, error);
    for (int i = 0; ok && i < spec->trackers.count; i++) {
        ok = resolve("tuio-connect", spec->trackers.text[i],
                     &inputs->tcp.dials[inputs->tcp.dial_count++].address, error);
    }
    for (int i = 0; ok && i < spec->osc_targets.count; i++) {
        ok = resolve("osc-send", spec->osc_targets.text[i],
                     &inputs->output.targets[inputs->output.count++].address, error);
    }
    return inputs;
}

void inputs_start(struct inputs *inputs) {
    if (!inputs) {
        return;
    }
    const struct inputs_spec *spec = &inputs->spec;
    if (inputs_come_in(spec)) {
        uv_timer_start(&inputs->sweep, on_sweep, 0, SWEEP_MS);
    }
    osc_output_start(&inputs->output, inputs->sweep.loop, inputs->senders.peers, (const double *)spec->probes,
                     spec->probe_count);
}

void inputs_tell(struct inputs *inputs, const struct job *job) {
    if (inputs && job->kind == JOB_EVENT) {
        osc_output_tell(&inputs->output, job);
    }
}

void inputs_stop(struct inputs *inputs) {
    if (inputs) {
        uv_close((uv_handle_t *)&inputs->sweep, NULL);
        for (int i = 0; i < inputs->udp_count; i++) {
            udp_port_close(inputs->udp[i]);
        }
        tcp_port_close(&inputs->tcp);
        osc_output_stop(&inputs->output);
    }
}

void inputs_destroy(struct inputs *inputs) {
    if (inputs) {
        input_senders_destroy(&inputs->senders);
        for (int i = 0; i < inputs->udp_count; i++) {
            free(inputs->udp[i]);
        }
        free(inputs);
    }
}
