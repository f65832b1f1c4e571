// How a thread shows the watchdog that it is alive.
#pragma once

#include <stdatomic.h>

// Zero-initialise.
struct heartbeat {
    atomic_uint beats;
};

// Makes `heartbeat` the calling thread's.
void heartbeat_attach(struct heartbeat *heartbeat);
// Call in each turn of the thread's loop, and of any long piece of work that is sure to end.
// On a thread that has no heartbeat, it does nothing.
void heartbeat_beat(void);
