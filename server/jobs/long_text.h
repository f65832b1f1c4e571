// JSON text that is kept in parts, so that it shares its pictures with the scene instead of copying them.
// They become base64 only a piece at a time, as they are sent. Any thread may own one.
#pragma once

#include "protocol/commands/batch.h"

// Zero-initialise.
struct long_text {
    struct buffer parts;
    size_t size; // as text
};

// Each of these empties `bytes`.
void long_text_append(struct long_text *text, struct buffer *bytes);
void long_text_prepend(struct long_text *text, struct buffer *bytes);
// As command_to_json, or command_to_json_naming if `name` is not NULL. `rest` is what follows the text, and
// is where all of a command with no picture or script goes.
void long_text_append_command(struct long_text *text, struct buffer *rest, const struct command *command,
                              picture_namer *name);
// Appends up to `most` bytes from `offset` on, and at least one if there is any.
void long_text_read(const struct long_text *text, size_t offset, size_t most, struct buffer *out);
// Puts all of it in front of `rest`, and destroys it.
void long_text_flatten(struct long_text *text, struct buffer *rest);
// Its share of the memory that its parts take.
size_t long_text_memory(const struct long_text *text);
void long_text_destroy(struct long_text *text);
