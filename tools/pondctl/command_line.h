// Commands as the shell's words: `rain 5`, or `look style=ocean floor_picture=photo.jpg`.
#pragma once

#include "common/options.h"
#include "protocol/commands/command.h"
#include "protocol/formats/json.h"

// The first word is the command's name. Bare values go to its keys in order, passing over an optional name.
// Appends the command as JSON, with its pictures, or exits with EXIT_USAGE after a mistake in the words.
bool command_line_read(enum op op, const struct words *words, bool follows, struct buffer *json,
                       struct error *error);
// Appends the arguments that it takes, as in "X Y [KEY=VALUE]...".
void command_line_write_usage(enum op op, struct buffer *out);
// Appends what completion offers: "key=" for each key, and "key=choice" for each choice.
void command_line_write_words(enum op op, struct buffer *out);
