// What the scene settles for a drop, touch or stroke that does not say: its size, and whether it is a person.
#pragma once

#include "protocol/commands/command.h"

// The command with its `radius` and `depth` scaled by the settings, where it leaves them out. They still
// count as not given. A touch that is a person by its `area` gains that `body`. Any other command comes back
// as it is.
struct command touch_size_apply(const struct settings *settings, const struct command *command);
// Of a disc that covers this share of the pond, in metres.
double touch_size_radius(const struct settings *settings, double area);
// Whether what covers this share of the pond wades.
bool touch_size_is_person(const struct settings *settings, double area);
