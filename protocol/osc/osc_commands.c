#include "protocol/osc/osc_commands.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/osc/osc_address.h"
#include "protocol/osc/osc_arguments.h"
#include "protocol/osc/osc_pattern.h"
#include "protocol/osc/osc_shorthands.h"

struct translation {
    struct draft {
        cJSON *command;
        bool is_channel; // its key was in its address, so later channels may join it
    } drafts[OSC_MAX_COMMANDS];
    int count;
};

static cJSON *begin(const char *op) {
    cJSON *command = cJSON_CreateObject();
    cJSON_AddStringToObject(command, "op", op);
    return command;
}

// Whether both are for one thing, and give different keys of it.
static bool can_join(const cJSON *earlier, const cJSON *later) {
    static const char *const subjects[] = {"op", "name", "id", "merge", NULL};
    for (const char *const *key = subjects; *key; key++) {
        const cJSON *a = json_member(earlier, *key);
        const cJSON *b = json_member(later, *key);
        if (a && b && !cJSON_Compare(a, b, true)) {
            return false;
        }
    }
    for (const cJSON *member = later->child; member; member = member->next) {
        bool is_subject = false;
        for (const char *const *key = subjects; *key; key++) {
            is_subject |= strcmp(*key, member->string) == 0;
        }
        if (!is_subject && json_member(earlier, member->string)) {
            return false;
        }
    }
    return true;
}

// Takes `command` over.
static bool add(struct translation *translation, cJSON *command, bool is_channel, struct error *error) {
    for (int i = translation->count - 1; is_channel && i >= 0 && translation->drafts[i].is_channel; i--) {
        cJSON *earlier = translation->drafts[i].command;
        if (can_join(earlier, command)) {
            for (const cJSON *member = command->child; member; member = member->next) {
                if (!json_member(earlier, member->string)) {
                    cJSON_AddItemToObject(earlier, member->string, cJSON_Duplicate(member, true));
                }
            }
            cJSON_Delete(command);
            return true;
        }
        if (cJSON_Compare(json_member(earlier, "op"), json_member(command, "op"), true) &&
            !json_member(command, "name") && !json_member(command, "id")) {
            break; // joining one before that would put the two out of order
        }
    }
    if (translation->count == OSC_MAX_COMMANDS) {
        cJSON_Delete(command);
        return error_set(error, ERROR_TOO_LARGE, "it makes over %d commands", OSC_MAX_COMMANDS);
    }
    translation->drafts[translation->count++] = (struct draft){command, is_channel};
    return true;
}

static bool works_without_keys(enum op op) {
    for (const struct field *field = op_specs[op].fields; field->name; field++) {
        if (field->required) {
            return false;
        }
    }
    return !(op_specs[op].traits & OP_PARTIAL); // which would change nothing
}

// Whether a number other than 1 and 0 says something to a command, and is not just how hard it was pressed.
static bool has_use_for(enum op op, double number) {
    const struct field *first = op_specs[op].fields;
    for (int i = 0; first->choices && first->choices[i]; i++) {
        if (number == i) {
            return true;
        }
    }
    return (op_specs[op].traits & OP_ITEM) || (op == OP_STEP && number > 1);
}

static bool is_button(const struct osc_message *message, enum op op) {
    if (message->count != 1 || !strchr("fdTFI", message->arguments[0].type) || !works_without_keys(op)) {
        return false;
    }
    double number = osc_number(message, 0);
    return number == 0 || number == 1 || !has_use_for(op, number);
}

static bool read_arguments(struct translation *translation, const struct osc_message *message, enum op op,
                           const char *name, const char *key, struct error *error) {
    const struct op_spec *spec = &op_specs[op];
    cJSON *command = begin(spec->name);
    if (*name && op == OP_TOUCH) {
        char *end;
        double id = strtod(name, &end);
        cJSON_AddItemToObject(command, "id", *end ? cJSON_CreateString(name) : cJSON_CreateNumber(id));
    } else if (*name) {
        cJSON_AddStringToObject(command, "name", name);
    }
    if (key && (spec->traits & OP_ITEM)) {
        cJSON_AddTrueToObject(command, "merge");
    }
    if (!osc_arguments_read(message, spec->fields, key, command, error)) {
        cJSON_Delete(command);
        return false;
    }
    return add(translation, command, key != NULL, error);
}

static bool read_whole(struct translation *translation, const struct osc_message *message, enum op op,
                       struct error *error) {
    if (is_button(message, op)) {
        return osc_number(message, 0) == 0 || add(translation, begin(op_specs[op].name), false, error);
    }
    if (!op_specs[op].fields->name) { // a control surface sends a number, whether or not one is wanted
        return add(translation, begin(op_specs[op].name), false, error);
    }
    if ((op_specs[op].traits & OP_ITEM) && message->count == 1 && !isnan(osc_number(message, 0))) {
        return read_arguments(translation, message, op, "", fields_first_bare(op_specs[op].fields)->name,
                              error);
    }
    bool is_pad = op == OP_TOUCH && message->count == 2 && message->arguments[0].type == 'f' &&
                  message->arguments[1].type == 'f';
    return read_arguments(translation, message, op, "", is_pad ? osc_pad_pair.name : NULL, error);
}

static bool read_keys(struct translation *translation, const struct osc_message *message,
                      const struct osc_address *address, enum op op, struct error *error) {
    if (!message->count) { // which asks for its value: the `req` picks that out of the answer
        cJSON *question = begin("state");
        cJSON_AddStringToObject(question, "req", message->address);
        return add(translation, question, false, error);
    }
    if (op == OP_TOUCH && strcmp(address->key, "z") == 0) { // whether a pad is held, which is for its reader
        return true;
    }
    if (!osc_is_pattern(address->key)) {
        return read_arguments(translation, message, op, address->name, address->key, error);
    }
    for (const struct field *field = op_specs[op].fields; field->name; field++) {
        if (osc_pattern_matches(address->key, field->name) &&
            !read_arguments(translation, message, op, address->name, field->name, error)) {
            return false;
        }
    }
    return true;
}

static bool read_switch(struct translation *translation, const struct osc_message *message,
                        const struct osc_switch *toggle, struct error *error) {
    double number = osc_number(message, 0);
    if (isnan(number)) {
        return error_set(error, ERROR_WRONG_TYPE, "it takes 1 to %s, and 0 to %s", toggle->on, toggle->off);
    }
    return add(translation, begin(number != 0 ? toggle->on : toggle->off), false, error);
}

// A pattern such as /pond/f*/count must go on working, and would be refused for what `feed` lacks. So those
// that stand for several commands leave the visitors' out, and a touch's colour.
static bool is_beyond_pattern(const struct osc_address *address, enum op op) {
    bool is_visitors = op >= OP_FEED && op <= OP_DRAWINGS;
    return osc_is_pattern(address->op) &&
           (is_visitors || (op == OP_TOUCH && strncmp(address->key, "colo", 4) == 0));
}

static bool read_message(struct translation *translation, const struct osc_message *message,
                         struct error *error) {
    struct osc_address address;
    if (!osc_address_read(message->address, &address, error)) {
        return false;
    }
    const struct osc_switch *toggle = osc_find_switch(address.op);
    if (toggle) {
        return read_switch(translation, message, toggle, error);
    }
    bool is_known = false;
    for (int op = 0; op < OP_COUNT; op++) {
        if (!osc_address_has_op(&address, op_specs[op].name) || is_beyond_pattern(&address, op)) {
            continue;
        }
        is_known = true;
        bool has_key = *address.key && op_specs[op].fields->name;
        bool lacks_key =
            has_key && !osc_is_pattern(address.key) && !fields_find(op_specs[op].fields, address.key);
        if (osc_is_pattern(address.op) && *address.key && (!has_key || lacks_key)) {
            continue;
        }
        if (!(has_key ? read_keys(translation, message, &address, op, error)
                      : read_whole(translation, message, op, error))) {
            return false;
        }
    }
    return is_known || add(translation, begin(address.op), false, error); // for the batch to refuse
}

static void finish_pad(cJSON *command) {
    if (strcmp(cJSON_GetStringValue(json_member(command, "op")), "touch") != 0 ||
        json_member(command, "phase")) {
        return;
    }
    const cJSON *id = json_member(command, "id");
    double number = id ? cJSON_GetNumberValue(id) : 0;
    if (number >= 0 && number < OSC_MAX_PADS) {
        cJSON_DeleteItemFromObjectCaseSensitive(command, "id");
        cJSON_AddNumberToObject(command, "id", OSC_FIRST_PAD - number);
        cJSON_AddStringToObject(command, "phase", "move");
    }
}

// By way of JSON text, so that names are checked as any others are.
bool osc_commands_read(const struct osc_message *messages, int count, struct batch *batch,
                       struct error *error) {
    struct translation translation;
    translation.count = 0;
    bool ok = true;
    for (int i = 0; ok && i < count; i++) {
        ok = !osc_address_is_ours(messages[i].address) || read_message(&translation, &messages[i], error) ||
             error_at(error, "%.60s", messages[i].address);
    }
    struct buffer text = {0};
    for (int i = 0; i < translation.count; i++) {
        if (translation.drafts[i].is_channel) {
            finish_pad(translation.drafts[i].command);
        }
        json_flush(translation.drafts[i].command, &text);
    }
    ok = ok && (!translation.count || batch_read(batch, text.data, text.size, error));
    buffer_destroy(&text);
    return ok;
}
