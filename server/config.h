// pond-server's command line.
#pragma once

#include "server/cluster/nats_options.h"
#include "server/web/network.h"

enum udp_protocol {
    UDP_OSC,
    UDP_TUIO,
    UDP_PROTOCOLS,
};

struct config {
    const char *scene, *wall, *state, *listen;
    struct access_spec access;
    struct tls_files tls;
    struct nats_options nats;
    bool edge;
    double start_tick;
    double port;
    double udp_ports[UDP_PROTOCOLS]; // negative for none
    struct command shape;            // a `set` of the size and grid that were given
    bool paused, require_gpu;
};

// Exits on bad usage.
struct config config_read(int argc, char **argv);
