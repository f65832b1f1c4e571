// Jobs from controllers and trackers, which need the scene before they are plain commands.
#pragma once

#include "server/pond/pond.h"

// Whether it is one: it has come as OSC or TUIO, or has a `touch` with a `tracker`.
bool input_jobs_has(const struct job *job);
// In place of dry_run_check. It first applies the scene's maps and calibrations, and logs what goes wrong.
bool input_jobs_check(struct pond *pond, struct job *job, double time);
