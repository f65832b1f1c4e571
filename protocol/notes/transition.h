// A look's light, colours and season, as they go gradually from one value to another.
#pragma once

#include "protocol/notes/look.h"

// For a change from `old` to `look`. If it takes no `ticks`, other keys that are on their way go on.
void transition_begin(struct transition *transition, const struct look *old, const struct look *look,
                      double tick, double ticks);
bool transition_is_running(const struct transition *transition, double tick);
// The look at that tick, on its way to `look`.
struct look transition_read(const struct transition *transition, const struct look *look, double tick);

// The same with its look and its wetness as they are at that tick.
struct shading shading_at(const struct shading *shading, double tick);
// Whether either of those has further to go.
bool shading_is_changing(const struct shading *shading, double tick);
// Whether the land or the light changes suddenly, when `shading` takes the place of `old` at about that tick.
bool shading_jumps(const struct shading *old, const struct shading *shading, double tick);
