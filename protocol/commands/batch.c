#include "protocol/commands/batch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/mem.h"
#include "protocol/formats/text.h"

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

static bool read_timing(struct batch *batch, const cJSON *value, const struct command *command,
                        const cJSON **culprit, struct error *error) {
    const cJSON *at = json_member(value, "at");
    const cJSON *tick = json_member(value, "tick");
    const cJSON *timing = tick ? tick : at;
    *culprit = timing ? timing : value;
    double when = cJSON_GetNumberValue(*culprit);
    if (tick && (at || batch->folder)) {
        return error_set(error, ERROR_UNKNOWN_KEY, "\"tick\" cannot be used %s",
                         at ? "beside \"at\": keep one" : "in a file: give \"at\", in seconds");
    }
    if (tick && !(when >= 0 && when <= 1e15 && when == floor(when))) {
        return error_set(error, ERROR_OUT_OF_RANGE, "\"tick\" must be a whole number from 0 to 1e15");
    }
    if (at && !(when >= 0 && when <= MAX_AT)) {
        return error_set(error, cJSON_IsNumber(at) ? ERROR_OUT_OF_RANGE : ERROR_WRONG_TYPE,
                         "\"at\" must be a number of seconds from 0 to %.0f", MAX_AT);
    }
    if (at || tick) {
        batch->timing = (struct timing){at ? TIMING_AT : TIMING_TICK, when};
    }
    bool needs_reply = op_needs_reply(command->op) || command_has(command, "key");
    return !needs_reply || batch->timing.when == 0 ||
           error_set(error, ERROR_BAD_REQUEST, "this cannot be timed, and nor can it follow a timed command");
}

bool role_check(enum role role, enum role needed, const char *what, struct error *error) {
    return role <= needed ||
           error_set(error, ERROR_FORBIDDEN, "%s needs the %s role: show a token for it" TOKEN_ADVICE, what,
                     role_names[needed]);
}

static bool is_privileged(const struct command *command) {
    return (command->op == OP_PROBE && command->as.probe.every > 0) ||
           (command->op == OP_SUBSCRIBE &&
            (command->as.subscribe.commands ||
             (command->as.subscribe.region && !*command->as.subscribe.screen)));
}

bool command_check_role(const struct command *command, enum role role, struct error *error) {
    const struct op_spec *spec = &op_specs[command->op];
    bool is_for_any_koi =
        (command->op == OP_RELEASE || command->op == OP_KOI) && !command_has(command, "key");
    return role_check(role, spec->role, spec->name, error) &&
           (!is_for_any_koi || role_check(role, ROLE_CONTROL, "one with no \"key\"", error)) &&
           (!is_privileged(command) ||
            role_check(role, ROLE_CONTROL, "\"every\", \"commands\", or a \"region\" with no \"screen\",",
                       error));
}

static void destroy_script(void *derived) {
    struct script *script = derived;
    batch_destroy(&script->batch);
    free(script);
}

static void read_script(struct batch *batch, struct blob *text) {
    struct script *script = text->derived = mem_alloc(1, sizeof *script);
    text->destroy_derived = destroy_script;
    script->batch = (struct batch){.pictures = batch->pictures, .picture_use = batch->picture_use};
    if (batch_read(&script->batch, text->data, text->size, &script->error)) {
        script->error.code = ERROR_NONE;
    }
    batch->pictures = script->batch.pictures;
    json_destroy(&script->batch.document);
    script->batch.document = (struct json_document){0};
    for (int i = 0; i < script->batch.count; i++) {
        script->batch.entries[i].source = NULL;
    }
}

static bool check_koi_keys(const struct command *command, struct error *error) {
    bool has_key = command_has(command, "key");
    if (has_key && strlen(field_place(fields_find(op_specs[command->op].fields, "key"), &command->as)) <
                       LEAST_KEY_BYTES) {
        return error_set(error, ERROR_OUT_OF_RANGE, "\"key\" must be a secret of at least %d bytes",
                         LEAST_KEY_BYTES);
    }
    if (has_key && command_has(command, "id")) {
        return error_set(error, ERROR_UNKNOWN_KEY, "give either \"key\" or \"id\"");
    }
    if (command->op == OP_KOI && !command_has(command, "id") &&
        (!has_key || command->as.koi.action == KOI_APPROVE)) {
        return error_set(error, ERROR_MISSING_KEY, "\"id\" is missing: the command \"drawings\" lists them");
    }
    if (command->op != OP_RELEASE) {
        return true;
    }
    const struct blob *text = command->as.release.markings;
    return markings_read_text(&(struct markings){0}, text ? text->data : "", text ? text->size : 0, error);
}

// The rules that join several keys, and that need no scene.
static bool check_keys(const struct command *command, struct error *error) {
    if (command->op == OP_VISIT || command->op == OP_RELEASE || command->op == OP_KOI) {
        return check_koi_keys(command, error);
    }
    bool placed = command_has(command, "x");
    bool halved = placed != command_has(command, "y");
    if (((command->op == OP_PROBE || (command->op == OP_FLOATERS && !command->merges)) && halved) ||
        (command->op == OP_TOUCH && (halved || (!placed && command->as.touch.phase != TOUCH_UP)))) {
        return error_set(error, ERROR_MISSING_KEY, "\"%s\" is missing: it must be a number from 0 to 1",
                         placed ? "y" : "x");
    }
    const struct preview *preview = &command->as.preview;
    if (command->op == OP_PREVIEW && preview->pixels && preview->pixels->size % preview->width) {
        return error_set(error, ERROR_OUT_OF_RANGE, "the \"pixels\" must be whole rows of \"width\" bytes");
    }
    return command->op != OP_PROBE || !placed || !command->as.probe.points ||
           error_set(error, ERROR_UNKNOWN_KEY, "give either \"points\", or \"x\" and \"y\"");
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
    if (!role_check(batch->role, spec->role, spec->name, error)) { // before any picture is decoded
        return false;
    }
    const char *merge_key = spec->traits & OP_ITEM ? "merge" : NULL;
    const cJSON *merge = merge_key ? json_member(value, merge_key) : NULL;
    if (merge && !cJSON_IsBool(merge)) {
        return error_set(error, ERROR_WRONG_TYPE, "%s: \"merge\" must be true or false", spec->name);
    }
    command->merges = cJSON_IsTrue(merge);
    struct field_reading reading = {
        batch->folder, batch->pictures, .picture_use = batch->picture_use, .is_partial = command->merges,
        .other_keys = (const char *const[]){"op", "req", "at", "tick", merge_key, NULL}};
    if (!fields_read(spec->fields, value, &command->as, &reading, error)) {
        *culprit = reading.culprit;
        return error_at(error, "%s", spec->name);
    }
    command->given = reading.given;
    batch->pictures = reading.pictures;
    if (command->op == OP_MAP && command->as.map.script) {
        read_script(batch, command->as.map.script);
    } else if (command->op == OP_SHOW && command->as.show.script) {
        read_script(batch, command->as.show.script);
    }
    return (check_keys(command, error) && command_check_role(command, batch->role, error) &&
            read_timing(batch, value, command, culprit, error)) ||
           error_at(error, "%s", spec->name);
}

static bool locate(const struct batch *batch, int index, const cJSON *culprit, struct error *error) {
    if (!culprit || !batch->document.values) {
        return false;
    }
    const cJSON *first = batch->document.values->child;
    bool several = first->next || cJSON_IsArray(first) || batch->is_scene;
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

void batch_add_copy(struct batch *batch, const struct batch_entry *entry) {
    struct batch_entry copy = {.command = entry->command, .timing = entry->timing, .number = batch->count};
    fields_retain(op_specs[copy.command.op].fields, &copy.command.as);
    *batch_insert(batch, batch->count) = copy;
    if (copy.timing.kind != TIMING_NOW) {
        batch->timing = copy.timing;
    }
}

static bool add_one(struct batch *batch, const cJSON *value, int max_count, struct error *error) {
    if (batch->count == max_count) {
        return error_set(error, ERROR_TOO_LARGE, "there are more commands than the limit of %d", max_count);
    }
    struct batch_entry *entry = batch_insert(batch, batch->count);
    entry->source = value;
    entry->number = batch->count - 1;
    const cJSON *culprit;
    bool ok = read_command(batch, value, &entry->command, &culprit, error);
    entry->timing = batch->timing;
    return ok || locate(batch, entry->number, culprit, error);
}

bool batch_add_as(struct batch *batch, const cJSON *value, enum op op, const char *const *other_keys,
                  struct error *error) {
    struct batch_entry *entry = batch_insert(batch, batch->count);
    *entry = (struct batch_entry){.command.op = op, .source = value, .number = batch->count - 1};
    struct field_reading reading = {.other_keys = other_keys, .culprit = value};
    bool ok = cJSON_IsObject(value)
                  ? fields_read(op_specs[op].fields, value, &entry->command.as, &reading, error)
                  : error_set(error, ERROR_WRONG_TYPE, "a %s must be an object", op_specs[op].name);
    entry->command.given = reading.given;
    return ok || locate(batch, entry->number, reading.culprit, error);
}

static int compare_times(const void *first, const void *second) {
    const struct batch_entry *a = first;
    const struct batch_entry *b = second;
    if (a->timing.kind != b->timing.kind) {
        return (int)a->timing.kind - (int)b->timing.kind;
    }
    return a->timing.when != b->timing.when ? (a->timing.when > b->timing.when ? 1 : -1)
                                            : a->number - b->number;
}

void batch_sort(struct batch *batch) {
    if (batch->count > 1 && batch->timing.kind != TIMING_NOW) {
        qsort(batch->entries, batch->count, sizeof *batch->entries, compare_times);
    }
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
    return json_read(&batch->document, data, size, error) && batch_read_document(batch, error);
}

bool batch_read_document(struct batch *batch, struct error *error) {
    if (!batch->document.values->child) {
        return error_set(error, ERROR_BAD_JSON, "the message is empty: send a JSON command");
    }
    for (const cJSON *value = batch->document.values->child; value; value = value->next) {
        if (!batch_add(batch, value, MAX_MESSAGE_COMMANDS, error)) {
            return false;
        }
    }
    batch_sort(batch);
    return true;
}

bool batch_blame(struct batch *batch, int index, struct error *error) {
    const struct batch_entry *entry = &batch->entries[index];
    const cJSON *req = json_member(entry->source, "req");
    batch->req = req ? req : batch->req;
    error_add_place(error, "%s", op_specs[entry->command.op].name);
    return locate(batch, entry->number, entry->source, error);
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
    if (command->merges) {
        cJSON_AddTrueToObject(object, "merge");
    }
    return object;
}

cJSON *command_to_json_naming(const struct command *command, picture_namer *name) {
    struct command bare = *command;
    const struct field *fields = op_specs[command->op].fields;
    for (const struct field *field = fields; field->name; field++) {
        if (field_is_picture(field)) {
            *field_blob(field, &bare.as) = NULL;
        }
    }
    cJSON *object = command_to_json(&bare);
    for (const struct field *field = fields; field->name; field++) {
        if (field_is_picture(field) && *field_blob(field, &command->as)) {
            char text[NAME_MAX_BYTES + 1];
            name(*field_blob(field, &command->as), text);
            cJSON_ReplaceItemInObjectCaseSensitive(object, field->name, cJSON_CreateString(text));
        }
    }
    return object;
}
