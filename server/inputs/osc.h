// OSC messages as commands (see docs/hardware.md).
#pragma once

#include "protocol/commands/batch.h"
#include "server/inputs/osc_packet.h"

// Adds every message of the packet to `batch`.
bool osc_read(const struct osc_packet *packet, struct batch *batch, struct error *error);
// Appends /pond/probe with the `heights` of a reply or event, if it has any.
void osc_write_heights(const struct buffer *json, struct buffer *out);
