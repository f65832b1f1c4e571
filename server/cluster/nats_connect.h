// Opens a connection to NATS.
#pragma once

#include <nats/nats.h>

#include "common/error.h"
#include "server/cluster/bus.h"

// While NATS cannot be reached, the connection keeps trying by itself. Returns NULL if NATS refuses it.
natsConnection *nats_connect(const struct bus_options *given, struct error *error);
