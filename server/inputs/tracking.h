// Reads a tracker's packets, in whichever protocol they are.
#pragma once

#include "server/inputs/contacts.h"

// The name of the packet's protocol, and the name that it gives its tracker. Each is NULL if there is none.
const char *tracking_protocol(const struct osc_packet *packet);
const char *tracking_source(const struct osc_packet *packet);
// A packet that is malformed changes nothing.
bool tracking_read(struct tracking *tracking, const struct osc_packet *packet, struct error *error);
