// Base64 (RFC 4648), in which pictures travel through JSON. Both append to `out`.
#pragma once

#include <stdbool.h>

#include "common/buffer.h"

void base64_encode(const uint8_t *data, size_t size, struct buffer *out);
// Passes over white space. Returns false on any other stray character.
bool base64_decode(const char *text, struct buffer *out);
