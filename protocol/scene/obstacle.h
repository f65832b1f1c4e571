// The rules of the `obstacle` command.
#pragma once

#include "common/error.h"
#include "protocol/commands/command.h"

// Gives the command its shape if it names none, and refuses keys that do not fit the shape.
bool obstacle_settle_shape(struct command *command, struct error *error);
