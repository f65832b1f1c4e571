// Colours as CSS writes them: "#3080a0", "#fff", or a name.
#pragma once

#include <stdbool.h>

#include "common/buffer.h"

// Sets `rgb` to 0xRRGGBB.
bool colour_text_read(const char *text, long *rgb);
// Appends a regular expression for all that it reads, with names in lower case.
void colour_text_write_pattern(struct buffer *out);
