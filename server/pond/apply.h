// What the commands that change the pond do to it, now or when their tick comes.
#pragma once

#include "server/pond/pond.h"

// A command that has just passed its trial cannot fail.
bool effects_apply(struct pond *pond, struct visitor *visitor, const struct command *command, double time,
                   struct error *error);
// Carries out the timed commands that are due.
void effects_keep_schedule(struct pond *pond, double time);

// A visitor for the timed commands of one that will not last. It counts its maker among its `scheduled`.
struct visitor *effects_create_ghost(void);
// Counts one off the visitor's `scheduled`. A ghost ends with its last.
void effects_release(struct pond *pond, struct visitor *visitor);
// Lifts a visitor's fingers, and drops its timed commands. With NULL, drops everyone's.
void effects_forget(struct pond *pond, struct visitor *visitor);
