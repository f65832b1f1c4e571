// The parts of a job that would hold the water up: laying masks, and writing out the scene or the swell.
// Another thread does them, on a copy of the scene, while the job's sender waits.
#pragma once

#include "server/jobs/job.h"
#include "server/water/water.h"

// For the tick thread: whether the job has such work before it is carried out, and before its reply.
bool slow_work_comes_first(const struct job *job, const struct scene *scene);
bool slow_work_comes_last(const struct job *job);

// For any thread. Of the water, only the laid masks are touched.
void slow_work_do_first(struct job *job, const struct scene *scene, const struct water *water);
void slow_work_do_last(struct job *job, const struct scene *scene);
