// Lifts the fingers that an OSC controller's XY pads have put down.
#pragma once

#include "protocol/osc/osc_commands.h"

// Zero-initialise.
struct pads {
    double moved[OSC_MAX_PADS]; // when; 0 for one that is up
    bool is_held;               // the controller has said so, by an address that ends in /z
    bool was_released;
};

// With each packet as it comes.
void pads_hear(struct pads *pads, const struct osc_packet *packet);
// With its commands, once the scene's maps have added theirs.
void pads_follow(struct pads *pads, const struct batch *batch, double now);
// Adds an "up" for each that has been let go, or has gone still without being held.
void pads_lift(struct pads *pads, struct batch *batch, double now);
