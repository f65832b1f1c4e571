// Commands that wait for their tick.
#pragma once

#include "server/jobs/job.h"

enum {
    MAX_SCHEDULED = 100000,
    MAX_SCHEDULED_BYTES = 128 << 20, // of their points and pictures
};

struct appointment {
    uint64_t tick, serial;
    struct visitor *visitor;
    struct command command;
    bool guest; // it came without the control role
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
void schedule_add(struct schedule *schedule, uint64_t tick, struct visitor *visitor,
                  const struct command *command, bool guest);
// Takes the earliest that is due by `tick`. The caller releases its command's blobs, and counts it off its
// visitor's `scheduled`.
bool schedule_take(struct schedule *schedule, uint64_t tick, struct appointment *due);
// Drops those of one visitor, or with NULL all. `dropped` is called with each, as if it had been taken.
void schedule_cancel(struct schedule *schedule, const struct visitor *visitor,
                     void (*dropped)(void *user, struct appointment *appointment), void *user);
