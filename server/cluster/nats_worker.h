// Makes every call on a NATS connection, in order, on a thread of its own. libnats holds its lock for seconds
// while it tries a server that does not answer, and the network thread must not wait for that.
#pragma once

#include "server/cluster/nats_connect.h"

enum errand {
    ERRAND_PUBLISH,
    ERRAND_SUBSCRIBE,
    ERRAND_UNSUBSCRIBE,
};

struct courier_spec {
    const struct bus_options *options; // for dialling again
    void (*on_message)(void *user,
                       natsMsg *message); // on one of libnats's threads; it must destroy the message
    void *user;
};

// It takes the connection over.
struct courier *courier_start(natsConnection *connection, const struct courier_spec *spec);
// Returns false if it drops a message, since NATS is away or too much is waiting.
bool courier_send(struct courier *courier, enum errand errand, const char *subject, const void *data,
                  size_t size);
// The largest message that NATS takes.
size_t courier_max_size(const struct courier *courier);
// Closes the connection. Afterwards `on_message` is not called.
void courier_stop(struct courier *courier);
