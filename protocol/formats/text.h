// Text as editors and shells save it.
#pragma once

#include "common/buffer.h"
#include "common/error.h"

// Appends `data` to `out` as UTF-8 without a byte-order mark. It may be UTF-8 or UTF-16; anything else is
// refused with its line and column, since guessing a code page would silently change names.
bool text_decode(const uint8_t *data, size_t size, struct buffer *out, struct error *error);

bool text_is_utf8(const uint8_t *data, size_t size);

// Starts `error` with the line and column of `offset` in UTF-8 text whose first line is `first_line`.
void text_place_error(const char *text, size_t offset, int first_line, struct error *error);

// Ends `error` with the one of `words` (ended by NULL) that `typed` may be a slip for, and then all of them.
void text_suggest(struct error *error, const char *typed, const char *const *words);
