// Gathers what senders do, for those who listen: one message of each kind for each tick.
#pragma once

#include "server/jobs/job.h"

// Zero-initialise.
struct events {
    int listeners[EVENT_KINDS];
    struct job *gathered[EVENT_KINDS]; // whose result is the items of the list so far
};

void events_set_hearing(struct events *events, struct sender *sender, unsigned hears);
// For a touch, `motion` says what it did; otherwise it is NULL.
void events_note(struct events *events, const struct command *command, const struct motion *motion);
// Takes the list over, and NULL too.
void events_note_life(struct events *events, cJSON *deeds);
// Returns a JOB_EVENT, or NULL once there are no more.
struct job *events_take(struct events *events, uint64_t tick);
// A JOB_EVENT: {"event": name, "tick": tick, key: value}. It takes `value` over.
struct job *events_make(const char *name, uint64_t tick, const char *key, cJSON *value);
