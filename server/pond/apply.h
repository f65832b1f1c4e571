// What the commands that change the pond do to it.
#pragma once

#include "server/pond/pond.h"

// A command that has just passed its dry run cannot fail.
bool apply_command(struct pond *pond, struct sender *sender, const struct command *given, double time,
                   struct error *error);
// After each tick: does what the scene's `invite` has due.
void apply_invitation(struct pond *pond);
