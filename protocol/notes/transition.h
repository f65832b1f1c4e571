// A look's light, colours and season, as they go gradually from one value to another.
#pragma once

#include "protocol/notes/look.h"

// For a change from `old` to `look`. If it takes no `ticks`, other keys that are on their way go on.
void transition_begin(struct transition *transition, const struct look *old, const struct look *look, double tick,
                      double ticks);
bool transition_is_running(const struct transition *transition, double tick);
// The look at that tick, on its way to `look`.
struct look transition_read(const struct transition *transition, const struct look *look, double tick);
