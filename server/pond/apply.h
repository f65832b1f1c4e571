// What the commands that change the pond do to it, now or when their tick comes.
#pragma once

#include "server/pond/pond.h"

// A command that has just passed its dry run cannot fail.
bool apply_command(struct pond *pond, struct sender *sender, const struct command *command, double time,
                   struct error *error);
// Carries out the timed commands that are due.
void timed_commands_run_due(struct pond *pond, double time);

// A sender for the timed commands of one that will not last. It counts its maker among its `scheduled`.
struct sender *timed_commands_create_sender(void);
// Counts one off the sender's `scheduled`. A detached sender ends with its last.
void timed_commands_release(struct pond *pond, struct sender *sender);
// Lifts a sender's fingers, and drops its timed commands. With NULL, drops everyone's.
void timed_commands_cancel(struct pond *pond, struct sender *sender);
