// How much the pond is used, by the hour of its own clock. It holds counts, and nothing of who made them.
#pragma once

#include <time.h>

#include "common/buffer.h"
#include "common/error.h"

enum {
    USAGE_MAX_HOURS = 366 * 24 // that had any use, so a wrong clock cannot wipe out the year
};

enum usage_kind {
    USAGE_TOUCHES,
    USAGE_PEOPLE,
    USAGE_PHONES,
    USAGE_FEEDINGS,
    USAGE_KOI,
    USAGE_KINDS,
};

// Each is a column's name, and what it counts.
extern const struct usage_column { const char *name, *help; } usage_columns[USAGE_KINDS];

// Zero-initialise.
struct usage {
    struct buffer hours;          // in order
    uint64_t totals[USAGE_KINDS]; // since the server started
    unsigned revision;
};

// `offset` is the time zone's, in seconds.
void usage_count(struct usage *usage, enum usage_kind kind, time_t now, int offset);
// As CSV with a heading: the hours that began at `since` or later, and had any use.
void usage_write(const struct usage *usage, time_t since, struct buffer *out);
// Adds the hours in such text. It passes over lines that it cannot read, and then fails, naming the first.
bool usage_read(struct usage *usage, const char *text, struct error *error);
void usage_destroy(struct usage *usage);
