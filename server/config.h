// pond-server's command line.
#pragma once

#include "server/cluster/nats_options.h"
#include "server/inputs/inputs.h"
#include "server/ticker/solver_choice.h"
#include "server/web/network.h"

struct config {
    const char *scene, *wall, *state, *listen;
    struct access_spec access;
    struct tls_files tls;
    struct nats_options nats;
    bool edge;
    double start_tick;
    double port;
    struct inputs_spec inputs;
    struct command shape; // a `set` of the size and grid that were given
    bool paused;
    struct solver_wish solver;
    double threads;
};

// Exits on bad usage.
struct config config_read(int argc, char **argv);
