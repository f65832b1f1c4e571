// TUIO over TCP: ports that trackers connect to, and connections to trackers that listen themselves.
#pragma once

#include "server/http/listener.h"
#include "server/inputs/input_sender.h"

enum {
    MAX_TCP_TRACKERS = 16, // that have connected
    MAX_TCP_DIALLED = OPTIONS_MAX_REPEATS,
};

// Zero-initialise, and set the first two.
struct tcp_port {
    struct input_senders *senders;
    uv_loop_t *loop;
    uv_tcp_t listeners[OPTIONS_MAX_REPEATS * MAX_LISTENED];
    int listener_count;
    struct tcp_tracker *accepted[MAX_TCP_TRACKERS];
    struct tcp_dial {
        struct sockaddr_storage address;
        struct tcp_tracker *tracker;
        double next_try;
        bool has_complained;
    } dials[MAX_TCP_DIALLED];
    int dial_count;
    uint8_t space[PACKET_MAX_BYTES];
};

// Sets the `number` that it got.
bool tcp_port_listen(struct tcp_port *port, const struct sockaddr *address, int *number, struct error *error);
// Several times a second: connects to those of `dials` that it lacks.
void tcp_port_dial(struct tcp_port *port);
void tcp_port_close(struct tcp_port *port);
