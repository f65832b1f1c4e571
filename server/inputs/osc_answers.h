// Replies and events as OSC messages (see docs/osc.md).
#pragma once

#include "server/jobs/job.h"

typedef void osc_answer_handler(void *user, const struct buffer *message);

// For the questions in a job that has come back, or for the probe in an event.
void osc_answers_write(const struct job *job, osc_answer_handler *handler, void *user);
// For an event of touches, of life or of a probe.
void osc_answers_write_event(const struct job *job, osc_answer_handler *handler, void *user);
