// Answers to the commands that only ask.
#pragma once

#include "server/pond/pond.h"

// Each adds to the job's reply.
void report_status(const struct pond *pond, struct job *job, double time);
void report_state(const struct pond *pond, struct job *job);
void report_picture(const struct pond *pond, struct job *job, const struct picture_request *request);
// The body of /api/state.
void report_write_state(const struct pond *pond, struct buffer *out);
