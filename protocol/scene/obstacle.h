// The rules of the `obstacle` command.
#pragma once

#include "common/error.h"
#include "protocol/commands/command.h"

// Gives the command its shape if it names none, and refuses keys that do not fit the shape.
bool obstacle_settle_shape(struct command *command, struct error *error);
// The command's obstacle. A mask's `width` and `height` are then those of its picture on the pond.
struct obstacle obstacle_with_size(const struct command *command, const struct settings *settings);
// For a mask that gives no obstacle, no water, or less than is drawn: says so, and why. Otherwise NULL, as
// for any other command.
const char *obstacle_warning(const struct command *command, const struct settings *settings);
