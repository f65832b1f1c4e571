// The size of a drop, touch or stroke that gives none, which the scene sets.
#pragma once

#include "protocol/commands/command.h"

// The command with its `radius` and `depth` scaled by the settings, where it leaves them out. They still
// count as not given. Any other command comes back as it is.
struct command touch_size_apply(const struct settings *settings, const struct command *command);
