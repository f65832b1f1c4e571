// A UDP port for OSC or for trackers.
#pragma once

#include "server/inputs/input_sender.h"

// Zero-initialise, and set the first two.
struct udp_port {
    struct input_senders *senders;
    bool is_tracker;
    uv_udp_t socket;
    uint8_t space[PACKET_MAX_BYTES];
};

// Sets the `number` that it got. Close it whether or not this succeeds.
bool udp_port_open(struct udp_port *port, uv_loop_t *loop, const struct sockaddr *address, int *number,
                   struct error *error);
void udp_port_close(struct udp_port *port);
