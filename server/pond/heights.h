// The answer of /api/heights.npy. A swell at the grid's size takes a software rasteriser several ticks, so a
// visitor's is left for slow work.
#pragma once

#include "server/jobs/job.h"
#include "server/water/water.h"

void heights_write(struct water *water, struct job *job);
bool heights_lack_swell(const struct job *job);
// For any thread, with the scene as it was.
void heights_add_swell(struct job *job, const struct scene *scene);
