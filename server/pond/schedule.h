// Commands that wait for their tick.
#pragma once

#include "server/jobs/job.h"

enum {
    MAX_SCHEDULED = 100000,
    MAX_SCHEDULED_BYTES = MAX_PICTURE_MEMORY, // of their points and pictures
};

struct timed_command {
    uint64_t tick, serial;
    struct sender *sender;
    struct command command;
    bool is_visitor; // it came without the control role
};

// Zero-initialise.
struct schedule {
    struct buffer heap;
    int count;
    size_t bytes;
    uint64_t serial;
};

// What the command counts toward MAX_SCHEDULED_BYTES.
size_t schedule_weight(const struct command *command);
void schedule_add(struct schedule *schedule, uint64_t tick, struct sender *sender,
                  const struct command *command, bool is_visitor);
// Takes the earliest that is due by `tick`. The caller releases its command's blobs, and counts it off its
// sender's `scheduled`.
bool schedule_take(struct schedule *schedule, uint64_t tick, struct timed_command *due);
// Drops those of one sender, or with NULL all. `dropped` is called with each, as if it had been taken.
void schedule_cancel(struct schedule *schedule, const struct sender *sender,
                     void (*dropped)(void *user, struct timed_command *timed_command), void *user);
