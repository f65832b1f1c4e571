// What a fish sets out to do: cruise, glide, flee, or feed, or come to a finger or a lure.
#pragma once

#include "server/life/surroundings.h"

// Once a tick. It sets the fish's state, goal and wanted depth, and its deed. `lure` may be NULL.
void mood_update(struct body *body, double shyness, const struct route *lure,
                 const struct surroundings *around);
struct vec mood_nose(const struct body *body);
