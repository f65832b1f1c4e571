// What each sender has in the pond: its fingers, and its commands that wait for their tick.
#pragma once

#include "server/pond/pond.h"

// Carries out a `touch`.
bool senders_touch(struct pond *pond, struct sender *sender, const struct command *command,
                   struct error *error);
// A sender for the timed commands of one that will not last. It counts its maker among its `scheduled`.
struct sender *senders_create_detached(void);
// Counts one off the sender's `scheduled`. A detached sender ends with its last.
void senders_release(struct pond *pond, struct sender *sender);
// For a command that has been taken from the schedule. `pond` is the struct pond.
void senders_end_timed_command(void *pond, struct timed_command *timed_command);
// Lifts a sender's fingers, and drops its timed commands. With NULL, drops everyone's.
void senders_forget(struct pond *pond, struct sender *sender);
