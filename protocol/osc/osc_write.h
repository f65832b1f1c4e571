// Writes OSC messages.
#pragma once

#include <cjson/cJSON.h>

#include "common/buffer.h"

// Zero-initialise. It is empty again after osc_write_end.
struct osc_writer {
    struct buffer types, arguments;
};

void osc_write_int(struct osc_writer *writer, int32_t number);
void osc_write_float(struct osc_writer *writer, double number);
void osc_write_text(struct osc_writer *writer, const char *text);
// A number is a float, a boolean is 1 or 0, and a list is its members in a row. Anything else is left out.
void osc_write_json(struct osc_writer *writer, const cJSON *value);
// Replaces `out` with the message.
void osc_write_end(struct osc_writer *writer, const char *address, struct buffer *out);
