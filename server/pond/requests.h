// Takes a sender's job from its dry run to its reply.
#pragma once

#include "server/pond/pond.h"

// Before anything else. Returns whether the job has slow work to be done first: see slow_work.h.
bool requests_prepare(const struct pond *pond, struct job *job);
// Works on a job, and returns whether it is done. If not, call again: each call steps one tick.
// A batch that is refused changes nothing. Times are seconds on the server's clock.
bool requests_work(struct pond *pond, struct job *job, double time);
// Once it is done, and any change to the scene is saved, and its slow work is done: makes the reply, and
// starts what it subscribed to.
void requests_finish(struct pond *pond, struct job *job, double time);
// Instead of those, when the server stops.
void requests_abandon(struct pond *pond, struct job *job);
// Whether the job, while it waits, asks for `stepping` to end: its client has left, or someone else wants to
// pause, resume or clear. A client's own messages keep their order, so that its scripts always give the same.
bool requests_ends_step(const struct job *job, const struct job *stepping);
// Whether the job may run while another is part-way through.
bool requests_is_harmless(const struct job *job);
