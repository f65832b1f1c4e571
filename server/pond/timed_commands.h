// Commands with `at` or `tick`, and those of an invitation, when their time comes.
#pragma once

#include "server/pond/pond.h"

// Call after every tick. A command that is no longer possible is dropped, and counted as missed.
void timed_commands_run_due(struct pond *pond, double time);
