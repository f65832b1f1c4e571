// Answers to the commands that only ask.
#pragma once

#include "server/pond/pond.h"

// Each adds to the job's reply.
void queries_add_status(const struct pond *pond, struct job *job, double time);
void queries_add_state(const struct pond *pond, struct job *job, const struct state_request *request);
void queries_add_picture(const struct pond *pond, struct job *job, const struct picture_request *request);
// The body of /api/state.
void queries_write_state(const struct pond *pond, struct buffer *out);
