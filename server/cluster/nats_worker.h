// Makes every call on a NATS connection, in order, on a thread of its own. libnats holds its lock for seconds
// while it tries a server that does not answer, and the network thread must not wait for that.
#pragma once

#include "server/cluster/nats_connect.h"

enum operation {
    OPERATION_PUBLISH,
    OPERATION_SUBSCRIBE,
    OPERATION_UNSUBSCRIBE,
};

struct nats_worker_spec {
    const struct nats_options *options; // for connecting again
    void (*on_message)(void *user,
                       natsMsg *message); // on one of libnats's threads; it must destroy the message
    void *user;
};

// It takes the connection over.
struct nats_worker *nats_worker_start(natsConnection *connection, const struct nats_worker_spec *spec);
// Returns false if it drops a message, since NATS is away or too much is waiting.
bool nats_worker_send(struct nats_worker *worker, enum operation operation, const char *subject,
                      const void *data, size_t size);
// The largest message that NATS takes.
size_t nats_worker_max_size(const struct nats_worker *worker);
// Closes the connection. Afterwards `on_message` is not called.
void nats_worker_stop(struct nats_worker *worker);
