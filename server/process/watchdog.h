// A thread that ends the process when another thread has stalled, or when stopping takes too long, so that a
// supervisor can start it afresh. It takes the signals too, since a stalled thread could not.
#pragma once

#include <stdbool.h>
#include <uv.h>

#include "server/process/heartbeat.h"

struct watchdog_spec {
    struct heartbeat *network, *tick; // the second may be NULL
    uv_async_t *stop;                 // for SIGINT and SIGTERM
    uv_async_t *reload;               // for SIGHUP
};

// Call before any other thread starts. Until watchdog_watch, SIGINT and SIGTERM end the process at once.
struct watchdog *watchdog_create(void);
// Once the server is ready, which it tells systemd. No handle is used again after `stop` has been sent.
void watchdog_watch(struct watchdog *watchdog, const struct watchdog_spec *spec);
// Once the state is saved. If time runs out after this, the server has still stopped well.
void watchdog_note_saved(struct watchdog *watchdog);
void watchdog_destroy(struct watchdog *watchdog);
