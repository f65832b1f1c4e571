// An OSC packet, taken apart by liblo: one message, or bundles of them.
#pragma once

#include <lo/lo.h>

#include "common/error.h"

enum {
    PACKET_MAX_MESSAGES = 1024,
    PACKET_MAX_DEPTH = 8,
};

struct osc_message {
    const char *address; // points into the packet
    const char *types;
    lo_arg **arguments;
    int count;
    lo_message parsed;
};

struct osc_packet {
    struct osc_message messages[PACKET_MAX_MESSAGES];
    int count;
};

// `data` must outlive the packet. Destroy it whether or not this succeeds.
bool osc_packet_read(struct osc_packet *packet, uint8_t *data, size_t size, struct error *error);
void osc_packet_destroy(struct osc_packet *packet);

// NULL if the argument is missing or is not text.
const char *osc_text(const struct osc_message *message, int index);
// NaN if it is missing or is not a number. A float gives the short decimal that it stands for.
double osc_number(const struct osc_message *message, int index);
