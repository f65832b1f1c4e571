// The command table as text.
#pragma once

#include "protocol/commands/command.h"

// The reference in docs/commands.md, in Markdown that also reads well in a terminal.
void command_help_write(struct buffer *out);
// One command's keys, for a terminal.
void command_help_write_keys(enum op op, struct buffer *out);
