// Opens a connection to NATS.
#pragma once

#include <nats/nats.h>

#include "common/error.h"
#include "server/cluster/nats_options.h"

// While NATS cannot be reached, the connection keeps trying by itself. Returns NULL if NATS refuses it.
natsConnection *nats_connect(const struct nats_options *given, struct error *error);
