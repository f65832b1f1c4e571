// A message's arguments as the keys of a JSON command.
#pragma once

#include <cjson/cJSON.h>

#include "protocol/fields/field.h"
#include "protocol/osc/osc_packet.h"

// They go first to `key`, or without one to the table's keys in turn, and then come as pairs of key and
// value. `key` may also be a pair of osc_shorthands.h.
bool osc_arguments_read(const struct osc_message *message, const struct field *table, const char *key,
                        cJSON *command, struct error *error);
