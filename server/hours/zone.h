// Time zones, from the system's database. libc can switch zones only through the environment, which threads
// share, so this uses GLib.
#pragma once

#include <time.h>

#include "common/error.h"
#include "protocol/fields/blob.h"

enum {
    ZONE_TEXT_BYTES = 48 // for zone_write_time
};

// With no `name`, it is the computer's own. Returns NULL if there is none of that name.
struct zone *zone_open(const struct blob *name, struct error *error);
// Seconds ahead of UTC, at that time.
int zone_offset(const struct zone *zone, time_t time);
// It takes NULL too.
void zone_close(struct zone *zone);

// As in 2026-12-24T18:00+01:00.
void zone_write_time(time_t time, int offset, char text[ZONE_TEXT_BYTES]);
