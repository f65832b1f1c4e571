// Tries a batch on a copy of all that decides whether it is allowed, so that a refusal changes nothing.
#pragma once

#include "server/pond/pond.h"

// On failure, the job's `error` says why. Commands for a given tick are tried only when it comes.
// A visitor pays for a batch that passes.
bool dry_run_check(struct pond *pond, struct job *job, double time);
