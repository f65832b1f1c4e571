// Each controller and tracker is a sender of commands until it falls silent. Belongs to the network thread.
#pragma once

#include "protocol/osc/osc_packet.h"
#include "server/peers/peer.h"

enum {
    MAX_INPUT_SENDERS = 128
};

// Zero-initialise, and set `peers`.
struct input_senders {
    struct peers *peers; // for their backend and counters
    struct input_sender *all[MAX_INPUT_SENDERS];
    struct osc_packet packet;
    struct token_bucket answered; // bytes
    double last_complaint;
};

// Where a packet came from.
struct input_origin {
    bool is_tracker; // it came to a port for trackers
    struct sockaddr_storage from;
    uv_udp_t *socket;       // for answers; NULL over TCP
    const void *connection; // over TCP
};

// Of an address of either family.
static inline int input_port_of(const void *address) {
    return ntohs(((const struct sockaddr_in *)address)->sin_port);
}

void input_senders_take(struct input_senders *senders, const struct input_origin *origin, const uint8_t *data,
                        size_t size);
// Counts and logs what never became a packet.
void input_senders_refuse(struct input_senders *senders, const struct input_origin *origin,
                          const struct error *why);
void input_senders_disconnect(struct input_senders *senders, const void *connection);
// Several times a second.
void input_senders_sweep(struct input_senders *senders);
// After the loop has run dry.
void input_senders_destroy(struct input_senders *senders);
