// Fish and floaters as JSON.
#pragma once

#include "server/life/life.h"

// The `list` of a reply to `bodies`.
cJSON *life_report_bodies(const struct life *life);
// What they did in the last tick, as a list, or NULL if that was nothing.
cJSON *life_report_deeds(const struct life *life);
