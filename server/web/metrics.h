// /metrics, in Prometheus's text format. No label holds anything that a user wrote.
#pragma once

#include "server/peers/peer.h"

void metrics_write(const struct peers *peers, struct buffer *out);
