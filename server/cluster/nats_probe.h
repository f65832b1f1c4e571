// Finds a NATS server that has hung. libnats's own pings go by the time of day, and so stop for as long as
// that is set back.
#pragma once

#include "server/cluster/nats_connect.h"

// Waits a few seconds for the server to answer. If it does not, breaks the connection, so that libnats moves
// on.
void nats_probe(natsConnection *connection);
