// Reads JSON through cJSON, and adds what cJSON lacks: it refuses what cJSON would silently misread,
// forgives comments and trailing commas, and says where a mistake is.
#pragma once

#include <cjson/cJSON.h>

#include "common/buffer.h"
#include "common/error.h"

enum {
    JSON_MAX_DEPTH = 16
};

struct json_document {
    cJSON *values; // an array of the values in the text, which may be none or several
    struct buffer text;
    int first_line;
};

// Zero-initialise `document`, or set only `first_line`. Destroy it whether or not this succeeds.
// Numbers may still be infinite, and keys repeated: field_json.h checks those, and names the field.
bool json_read(struct json_document *document, const void *data, size_t size, struct error *error);
// Starts `error` with the line and column of a value in the document.
void json_place_error(const struct json_document *document, const cJSON *value, struct error *error);
void json_destroy(struct json_document *document);

// A member by its exact name, or NULL.
const cJSON *json_member(const cJSON *object, const char *name);
// A short form of `value` for an error message.
void json_describe(const cJSON *value, char *out, size_t size);
// Appends `value` on one line, and deletes it.
void json_flush(cJSON *value, struct buffer *out);
// A number that prints so as to read back bit for bit, which cJSON's own do not always.
cJSON *json_number(double number);
// A copy of `value` whose numbers are all like that.
cJSON *json_exact(const cJSON *value);
