// What a fish sets out to do: cruise, glide, flee, or come to a finger or the lure.
#pragma once

#include "server/life/surroundings.h"

// Once a tick. It sets the fish's state, goal and wanted depth, and its deed.
void mood_update(struct body *body, double shyness, bool is_lured, const struct surroundings *around);
struct vec mood_nose(const struct body *body);
