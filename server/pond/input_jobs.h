// Jobs from controllers and trackers, which need the scene before they are plain commands.
#pragma once

#include "server/pond/pond.h"

// Whether it is one: it has come as OSC or TUIO, or has a `touch` with a `tracker`.
bool input_jobs_has(const struct job *job);
// Adds what the scene's maps make of its packet, unless that is done. Any thread may call these two.
void input_jobs_apply_maps(const struct scene *scene, struct job *job);
// Whether that may have a picture to decode.
bool input_jobs_maps_a_picture(const struct job *job);
// After that, in place of dry_run_check. It first applies the scene's calibrations, and logs what goes wrong.
bool input_jobs_check(struct pond *pond, struct job *job, double time);
