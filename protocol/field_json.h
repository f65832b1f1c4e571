// Between JSON objects and the structs that field tables describe.
#pragma once

#include "protocol/field.h"
#include "protocol/json.h"

struct field_reading {
    const char *const *other_keys; // allowed beside the table's, and left to the caller; ended by NULL
    field_set given;               // out
    const cJSON *culprit;          // out, on failure: the value at fault
};

// Fields that the object lacks get their initial values.
bool fields_read(const struct field *table, const cJSON *object, void *values, struct field_reading *reading,
                 struct error *error);
bool field_read(const struct field *field, const cJSON *value, void *values, struct error *error);
// Adds the fields in `chosen` to `object`.
void fields_write(const struct field *table, field_set chosen, const void *values, cJSON *object);
