#include "protocol/batch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/mem.h"
#include "protocol/field_json.h"
#include "protocol/text.h"

static bool read_op(const cJSON *name, enum op *op, struct error *error) {
    const char *names[OP_COUNT + 1] = {0};
    for (int i = 0; i < OP_COUNT; i++) {
        names[i] = op_specs[i].name;
        if (cJSON_IsString(name) && strcasecmp(name->valuestring, names[i]) == 0) {
            *op = i;
            return true;
        }
    }
    if (name) {
        char found[80];
        json_describe(name, found, sizeof found);
        error_format(error, cJSON_IsString(name) ? ERROR_UNKNOWN_OP : ERROR_WRONG_TYPE, "unknown \"op\" %s",
                     found);
    } else {
        error_format(error, ERROR_MISSING_KEY, "\"op\" is missing");
    }
    text_suggest(error, cJSON_IsString(name) ? name->valuestring : "", names);
    return false;
}

static bool read_req(struct batch *batch, const cJSON *req, struct error *error) {
    if (!req) {
        return true;
    }
    if (cJSON_IsString(req) ? strlen(req->valuestring) > MAX_REQ_BYTES
                            : !cJSON_IsNumber(req) || !isfinite(req->valuedouble)) {
        return error_set(error, ERROR_WRONG_TYPE, "\"req\" must be a number, or text of at most %d bytes",
                         MAX_REQ_BYTES);
    }
    batch->req = req;
    return true;
}

static bool read_command(struct batch *batch, const cJSON *value, struct command *command,
                         const cJSON **culprit, struct error *error) {
    *culprit = value;
    if (!cJSON_IsObject(value)) {
        char found[80];
        json_describe(value, found, sizeof found);
        return error_set(
            error, ERROR_WRONG_TYPE,
            "a command must be an object such as {\"op\": \"drop\", \"x\": 0.5, \"y\": 0.5}, not %s", found);
    }
    if (!read_req(batch, json_member(value, "req"), error) ||
        !read_op(json_member(value, "op"), &command->op, error)) {
        return false;
    }
    const struct op_spec *spec = &op_specs[command->op];
    struct field_reading reading = {batch->folder, batch->pictures,
                                    .other_keys = (const char *const[]){"op", "req", NULL}};
    if (!fields_read(spec->fields, value, &command->as, &reading, error)) {
        *culprit = reading.culprit;
        return error_at(error, "%s", spec->name);
    }
    command->given = reading.given;
    batch->pictures = reading.pictures;
    return true;
}

static bool locate(const struct batch *batch, int index, const cJSON *culprit, struct error *error) {
    const cJSON *first = batch->document.values->child;
    bool several = first->next || cJSON_IsArray(first);
    if (several && !batch->folder) {
        error_add_place(error, "command %d", index + 1);
    }
    if (several || batch->folder) {
        json_place_error(&batch->document, culprit, error);
    }
    return false;
}

struct batch_entry *batch_insert(struct batch *batch, int index) {
    if (batch->count == batch->capacity) {
        batch->capacity = 2 * batch->capacity + 1;
        batch->entries = mem_resize(batch->entries, batch->capacity * sizeof *batch->entries);
    }
    struct batch_entry *entry = &batch->entries[index];
    memmove(entry + 1, entry, (batch->count++ - index) * sizeof *entry);
    *entry = (struct batch_entry){0};
    return entry;
}

static bool add_one(struct batch *batch, const cJSON *value, int max_count, struct error *error) {
    if (batch->count == max_count) {
        return error_set(error, ERROR_TOO_LARGE, "there are more commands than the limit of %d", max_count);
    }
    struct batch_entry *entry = batch_insert(batch, batch->count);
    entry->source = value;
    const cJSON *culprit;
    return read_command(batch, value, &entry->command, &culprit, error) ||
           locate(batch, batch->count - 1, culprit, error);
}

bool batch_add(struct batch *batch, const cJSON *value, int max_count, struct error *error) {
    if (!cJSON_IsArray(value)) {
        return add_one(batch, value, max_count, error);
    }
    for (const cJSON *item = value->child; item; item = item->next) {
        if (!add_one(batch, item, max_count, error)) {
            return false;
        }
    }
    return true;
}

bool batch_read(struct batch *batch, const void *data, size_t size, struct error *error) {
    if (!json_read(&batch->document, data, size, error)) {
        return false;
    }
    if (!batch->document.values->child) {
        return error_set(error, ERROR_BAD_JSON, "the message is empty: send a JSON command");
    }
    for (const cJSON *value = batch->document.values->child; value; value = value->next) {
        if (!batch_add(batch, value, MAX_MESSAGE_COMMANDS, error)) {
            return false;
        }
    }
    return true;
}

bool batch_blame(struct batch *batch, int index, struct error *error) {
    const struct batch_entry *entry = &batch->entries[index];
    const cJSON *req = json_member(entry->source, "req");
    batch->req = req ? req : batch->req;
    error_add_place(error, "%s", op_specs[entry->command.op].name);
    return locate(batch, index, entry->source, error);
}

void batch_destroy(struct batch *batch) {
    json_destroy(&batch->document);
    for (int i = 0; i < batch->count; i++) {
        const struct command *command = &batch->entries[i].command;
        fields_release(op_specs[command->op].fields, &command->as);
    }
    free(batch->entries);
    free(batch->folder);
    *batch = (struct batch){0};
}

cJSON *command_to_json(const struct command *command) {
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "op", op_specs[command->op].name);
    fields_write(op_specs[command->op].fields, command->given, &command->as, object);
    return object;
}
