// A UDP port for OSC or TUIO. Each sender is a sender until it falls silent. Belongs to the network thread.
#pragma once

#include "server/peers/peer.h"

struct datagrams_spec {
    const char *host;
    int port; // 0 takes any
    bool tuio;
    struct peers *peers; // for their ticker and counters
};

// Logs the port. On failure it sets `error`, and must still be stopped and destroyed.
struct datagrams *datagrams_create(uv_loop_t *loop, const struct datagrams_spec *spec, struct error *error);
// Both take NULL too.
void datagrams_stop(struct datagrams *datagrams);
// After the loop has run dry.
void datagrams_destroy(struct datagrams *datagrams);
