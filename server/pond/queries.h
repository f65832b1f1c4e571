// Answers to the commands that only ask.
#pragma once

#include "server/pond/pond.h"

// Each adds to the job's reply.
void queries_add_status(const struct pond *pond, struct job *job, double time);
void queries_add_banks(const struct pond *pond, struct job *job);
void queries_add_usage(const struct pond *pond, struct job *job, const struct usage_request *request);
void queries_add_picture(const struct pond *pond, struct job *job, const struct picture_request *request);
// Once the result is an object: moves the scene into it that slow_work_do_last has written, if any.
void queries_add_scene(struct job *job);
// The body of /api/state.
void queries_write_state(const struct pond *pond, struct job *job);
