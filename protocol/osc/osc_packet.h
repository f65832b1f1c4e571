// An OSC packet, taken apart: one message, or bundles of them. liblo would refuse colours and arrays.
#pragma once

#include "common/buffer.h"
#include "common/error.h"

enum {
    PACKET_MAX_BYTES = 65536,
    PACKET_MAX_MESSAGES = 1024,
    PACKET_MAX_DEPTH = 8,
};

// Those of an array stand in a row, like any others.
struct osc_argument {
    char type;
    double number;    // NaN if it is none. True and an impulse are 1, and a colour is 0xRRGGBBAA
    const char *text; // or NULL
};

// It points into the packet.
struct osc_message {
    const char *address;
    const struct osc_argument *arguments;
    int count;
};

// Zero-initialise.
struct osc_packet {
    struct osc_message messages[PACKET_MAX_MESSAGES];
    int count;
    struct buffer arguments;
};

// It replaces what the packet held. `data` must outlive its use.
bool osc_packet_read(struct osc_packet *packet, const uint8_t *data, size_t size, struct error *error);
void osc_packet_destroy(struct osc_packet *packet);

// NULL if the argument is missing or is not text.
const char *osc_text(const struct osc_message *message, int index);
// NaN if it is missing or is not a number. A float gives the short decimal that it stands for.
double osc_number(const struct osc_message *message, int index);
