// OSC messages as commands (see docs/osc.md).
#pragma once

#include "protocol/commands/batch.h"
#include "protocol/osc/osc_packet.h"

enum {
    OSC_MAX_COMMANDS = 1024, // from one packet
    // An XY pad says only where it is, so whoever reads it must lift its finger. Pad n is finger FIRST_PAD -
    // n.
    OSC_FIRST_PAD = -1000000,
    OSC_MAX_PADS = 32,
};

// Fills `batch` from those of the messages that have the pond's own addresses.
bool osc_commands_read(const struct osc_message *messages, int count, struct batch *batch,
                       struct error *error);
