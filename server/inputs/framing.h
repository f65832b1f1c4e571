// Finds OSC packets in a TCP stream. Each follows its size, as in OSC 1.0, or is framed by SLIP, as in 1.1.
#pragma once

#include "protocol/osc/osc_packet.h"

// Zero-initialise.
struct framing {
    enum {
        FRAMING_UNKNOWN,
        FRAMING_SIZED,
        FRAMING_SLIP
    } kind;
    struct buffer packet; // so far, with its size before it if it has one
    bool is_escaped;
};

typedef void packet_handler(void *user, const uint8_t *data, size_t size);

// After a failure, the stream is lost.
bool framing_take(struct framing *framing, const uint8_t *data, size_t size, packet_handler *handler,
                  void *user, struct error *error);
