// Has the pond follow the clock on the wall: it opens and closes, and its light follows the sun.
#pragma once

#include "server/pond/pond.h"

// Every second, even while it is paused, and after each change of the scene.
void day_follow(struct pond *pond, time_t now);
// Adds `open`, `changes_at` and `local_time`.
void day_describe(const struct pond *pond, cJSON *object);
