// The command table as text.
#pragma once

#include "common/buffer.h"

// The reference in docs/commands.md, in Markdown that also reads well in a terminal.
void command_help_write(struct buffer *out);
