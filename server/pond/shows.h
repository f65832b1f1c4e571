// Starts the scene's `show`s at their times.
#pragma once

#include "server/pond/pond.h"

// Every second, while the pond runs. After a gap, such as a restart, it brings back the garden that was last
// due, but no script.
void shows_follow(struct pond *pond, time_t now);
