// The listening socket. It is ours, not libwebsockets', so that a failure can be explained and a
// connection refused before it costs anything.
#pragma once

#include <uv.h>

#include "common/error.h"

enum {
    MAX_LISTENED = 2 // addresses: localhost has two
};

struct listener {
    int sockets[MAX_LISTENED];
    int count;
    int port;                                   // the real one, also when 0 was asked for
    char address[64];                           // the first: numeric, in brackets for IPv6
    char hosts[MAX_LISTENED][INET6_ADDRSTRLEN]; // all of them, without
    bool loopback;                              // only this machine can connect
    void *user;
    void (*on_accept)(void *user, int socket);
    uv_poll_t polls[MAX_LISTENED];
    uv_timer_t rest;
};

// Takes the port. Callers wait in the kernel's queue until listener_start.
bool listener_init(struct listener *listener, const char *host, int port, struct error *error);
// `on_accept` takes over each new socket.
void listener_start(struct listener *listener, uv_loop_t *loop, void (*on_accept)(void *, int), void *user);
void listener_stop(struct listener *listener);
void listener_destroy(struct listener *listener);
