#include "tools/pondctl/command_line.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "common/mem.h"
#include "common/quantity.h"
#include "protocol/commands/batch.h"
#include "tools/pondctl/attach.h"

static const struct field merge_field = {.name = "merge", .type = FIELD_BOOL};

static cJSON *read_bool(const char *text) {
    static const char *const words[] = {"false", "true", "off", "on", "no", "yes", "0", "1"};
    for (int i = 0; i < COUNT_OF(words); i++) {
        if (strcasecmp(text, words[i]) == 0) {
            return cJSON_CreateBool(i % 2);
        }
    }
    return NULL;
}

static cJSON *read_numbers(const struct field *field, const char *text) {
    const bool is_pair = field->type == FIELD_PAIR;
    double numbers[2];
    struct error doubt = {0};
    bool was_read = is_pair ? quantity_read_pair(text, field->unit, numbers, &doubt)
                            : quantity_read(text, field->unit, numbers, &doubt);
    options_voice_doubt(field->name, was_read, &doubt);
    if (!was_read) {
        return NULL;
    }
    return is_pair ? cJSON_CreateDoubleArray(numbers, 2) : cJSON_CreateNumber(numbers[0]);
}

// What cannot be read stays text, so that the refusal says what the key allows.
static cJSON *read_value(const struct field *field, const char *text) {
    enum field_type type = field ? field->type : FIELD_NAME;
    cJSON *value = NULL;
    if (type == FIELD_BOOL) {
        value = read_bool(text);
    } else if (type == FIELD_NUMBER || type == FIELD_INTEGER || (type == FIELD_PAIR && *text != '[')) {
        value = read_numbers(field, text);
    } else if (type == FIELD_PAIR || type == FIELD_POINTS || type == FIELD_SCRIPT) {
        value = cJSON_ParseWithOpts(text, NULL, true);
    }
    return value ? value : cJSON_CreateString(text);
}

static void add_pair(const struct field *table, const char *word, size_t key_length, cJSON *command) {
    char key[NAME_MAX_BYTES + 1];
    snprintf(key, sizeof key, "%.*s", (int)key_length, word);
    for (char *letter = key; *letter; letter++) {
        *letter = (char)(*letter == '-' ? '_' : tolower((unsigned char)*letter));
    }
    if (strcmp(key, "at") == 0 || strcmp(key, "tick") == 0) {
        options_fail("a timed command ends with its connection, so put it in a script for pondctl play");
    }
    const struct field *field = strcmp(key, merge_field.name) == 0 ? &merge_field : fields_find(table, key);
    cJSON_AddItemToObject(command, key, read_value(field, word + key_length + 1));
}

_Noreturn static void fail(enum op op, const char *cause) {
    static struct buffer usage;
    command_line_write_usage(op, &usage);
    const char *name = op_specs[op].name;
    options_fail("%s; %s takes %s, as pondctl help %s explains", cause, name,
                 usage.size ? buffer_text(&usage) : "no arguments", name);
}

static cJSON *read_words(enum op op, const struct words *words) {
    const struct field *table = op_specs[op].fields;
    const struct field *next = fields_first_bare(table);
    cJSON *command = cJSON_CreateObject();
    cJSON_AddStringToObject(command, "op", op_specs[op].name);
    for (int i = 1; i < words->count; i++) {
        const char *word = words->word[i];
        char joined[128];
        if (i + 2 < words->count && quantity_is_times(words->word[i + 1]) &&
            isdigit((unsigned char)*words->word[i + 2])) {
            snprintf(joined, sizeof joined, "%s x %s", word, words->word[i + 2]);
            word = joined;
            i += 2;
        }
        size_t key_length = strspn(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-");
        if (key_length && word[key_length] == '=') {
            add_pair(table, word, key_length, command);
        } else if (next->name) {
            cJSON_AddItemToObject(command, next->name, read_value(next, word));
            next++;
        } else {
            cJSON_Delete(command);
            fail(op, "there are too many values");
        }
    }
    return command;
}

bool command_line_read(enum op op, const struct words *words, bool follows, struct buffer *json,
                       struct error *error) {
    cJSON *command = read_words(op, words);
    if (op == OP_PROBE && follows && !json_member(command, "every")) {
        cJSON_AddNumberToObject(command, "every", 1.0 / TICK_RATE);
    }
    struct batch batch = {.picture_use = PICTURE_TO_PASS_ON}; // attaching them checks them
    bool attached = attach_pictures(command, &(int){0}, error);
    bool valid = attached && batch_add(&batch, command, 1, error);
    if (valid) {
        json_flush(command_to_json(&batch.entries->command), json);
    }
    batch_destroy(&batch);
    cJSON_Delete(command);
    if (attached && !valid) {
        fail(op, error->message);
    }
    return valid;
}

static void write_capitals(const char *name, struct buffer *out) {
    for (; *name; name++) {
        buffer_printf(out, "%c", toupper((unsigned char)*name));
    }
}

// It names the bare values up to the last that is required, or else just the first.
void command_line_write_usage(enum op op, struct buffer *out) {
    const struct field *first = fields_first_bare(op_specs[op].fields);
    const struct field *last = first;
    for (const struct field *field = first; field->name; field++) {
        if (field->required || (strcmp(field->name, "y") == 0 && field == first + 1)) {
            last = field;
        }
    }
    for (const struct field *field = first; field->name && field <= last; field++) {
        buffer_printf(out, "%s%s", field > first ? " " : "", last->required ? "" : "[");
        write_capitals(field->name, out);
        buffer_printf(out, "%s", last->required ? "" : "]");
    }
    if (last->name && last[1].name) {
        buffer_printf(out, " [KEY=VALUE]...");
    }
}

void command_line_write_words(enum op op, struct buffer *out) {
    const struct field *table = op_specs[op].fields;
    for (const struct field *field = table; field->name; field++) {
        buffer_printf(out, " %s=", field->name);
        for (int i = 0; field->choices && field->choices[i]; i++) {
            buffer_printf(out, " %s=%s", field->name, field->choices[i]);
        }
        if (field->type == FIELD_BOOL) {
            buffer_printf(out, " %s=true %s=false", field->name, field->name);
        }
    }
    for (int i = 0; fields_first_bare(table)->choices && fields_first_bare(table)->choices[i]; i++) {
        buffer_printf(out, " %s", fields_first_bare(table)->choices[i]);
    }
}
