// A thread that does jobs' slow work (see slow_work.h), one job at a time. These calls are for the tick
// thread.
#pragma once

#include "server/pond/pond.h"
#include "server/ticker/job_queue.h"

// `queue` is woken whenever a job is done.
struct errands *errands_create(const struct water *water, struct job_queue *queue);
// Takes the job over, with a copy of the present scene. Its sender's later jobs wait.
void errands_add(struct errands *errands, struct job *job);
// A job whose slow work is done, or NULL.
struct job *errands_take(struct errands *errands);
// Waits for the job in hand, and drops them all.
void errands_destroy(struct errands *errands);
