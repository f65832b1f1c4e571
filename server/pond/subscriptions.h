// What each sender is sent unasked: frames, events and probes.
#pragma once

#include "server/pond/pond.h"

// Carries out a `subscribe`, and notes in the job what the network thread must do for it.
void subscriptions_change(struct pond *pond, struct job *job, const struct command *command, double time);
void subscriptions_end(struct pond *pond, struct sender *sender, double time);
