// Between JSON objects and the structs that field tables describe.
#pragma once

#include "protocol/fields/field.h"
#include "protocol/formats/json.h"
#include "protocol/pictures/picture.h"

// In one message or file.
enum {
    MAX_PICTURES = 1000,
    MAX_PICTURE_MEMORY = 512 << 20,
};

struct picture_tally {
    int count;
    size_t memory;
};

struct field_reading {
    const char *folder;            // where pictures' files are, or NULL if none may be named
    struct picture_tally pictures; // of those read
    enum picture_use picture_use;
    const char *const *other_keys; // allowed beside the table's, and left to the caller; ended by NULL
    bool is_partial;               // required keys may be missing
    field_set given;               // out
    const cJSON *culprit;          // out, on failure: the value at fault
};

// Fields that the object lacks get their initial values. Whether or not this succeeds, `values` holds its
// blobs.
bool fields_read(const struct field *table, const cJSON *object, void *values, struct field_reading *reading,
                 struct error *error);
// Adds the fields in `chosen` to `object`.
void fields_write(const struct field *table, field_set chosen, const void *values, cJSON *object);
