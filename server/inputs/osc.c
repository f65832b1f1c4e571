#include "server/inputs/osc.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define PREFIX "/pond/"

static cJSON *take_one(const struct osc_message *message, int *next, const struct field *field) {
    int index = (*next)++;
    if (osc_text(message, index)) {
        return cJSON_CreateString(osc_text(message, index));
    }
    double number = osc_number(message, index);
    if (isnan(number)) {
        return cJSON_CreateNull();
    }
    for (int i = 0; field && field->type == FIELD_CHOICE && field->choices[i]; i++) {
        if (number == i) {
            return cJSON_CreateString(field->choices[i]);
        }
    }
    return field && field->type == FIELD_BOOL ? cJSON_CreateBool(number != 0) : cJSON_CreateNumber(number);
}

static cJSON *take_value(const struct osc_message *message, int *next, const struct field *field) {
    if (!field || (field->type != FIELD_PAIR && field->type != FIELD_POINTS)) {
        return take_one(message, next, field);
    }
    cJSON *list = cJSON_CreateArray();
    if (field->type == FIELD_PAIR) {
        cJSON_AddItemToArray(list, take_one(message, next, NULL));
        cJSON_AddItemToArray(list, take_one(message, next, NULL));
    }
    while (field->type == FIELD_POINTS && !isnan(osc_number(message, *next))) {
        cJSON_AddItemToArray(list, take_value(message, next, &(struct field){.type = FIELD_PAIR}));
    }
    return list;
}

static bool read_arguments(const struct osc_message *message, const struct field *table, const char *key,
                           cJSON *command, struct error *error) {
    const struct field *in_turn = table;
    for (int next = 0; next < message->count; key = NULL) {
        const char *word = osc_text(message, next);
        if (!key && word && next + 1 < message->count &&
            (!in_turn || fields_find(table, word) || strcmp(word, "at") == 0)) {
            key = word;
            next++;
        }
        if (!key && !(in_turn && in_turn->name)) {
            return error_set(error, ERROR_UNKNOWN_KEY, "argument %d has no key to go to", next + 1);
        }
        const struct field *field = key ? fields_find(table, key) : in_turn;
        cJSON_AddItemToObject(command, key ? key : in_turn->name, take_value(message, &next, field));
        in_turn = key ? NULL : in_turn + 1;
    }
    return true;
}

static bool read_message(const struct osc_message *message, cJSON *command, struct error *error) {
    if (strncmp(message->address, PREFIX, strlen(PREFIX)) != 0) {
        return error_set(error, ERROR_UNKNOWN_OP, "an address must start with " PREFIX);
    }
    char name[32];
    const char *rest = message->address + strlen(PREFIX);
    const char *slash = strchr(rest, '/');
    snprintf(name, sizeof name, "%.*s", (int)strcspn(rest, "/"), rest);
    cJSON_AddStringToObject(command, "op", name);
    for (int op = 0; op < OP_COUNT; op++) {
        if (strcasecmp(name, op_specs[op].name) == 0) {
            // A control surface's button sends a number, whether or not one is wanted.
            return !op_specs[op].fields->name ||
                   read_arguments(message, op_specs[op].fields, slash ? slash + 1 : NULL, command, error);
        }
    }
    return true; // for the batch to refuse
}

// By way of JSON text, so that names are checked as any others are.
bool osc_read(const struct osc_packet *packet, struct batch *batch, struct error *error) {
    struct buffer text = {0};
    bool ok = true;
    for (int i = 0; ok && i < packet->count; i++) {
        cJSON *command = cJSON_CreateObject();
        ok = read_message(&packet->messages[i], command, error) ||
             error_at(error, "%.60s", packet->messages[i].address);
        json_flush(command, &text);
    }
    ok = ok && (!packet->count || batch_read(batch, text.data, text.size, error));
    buffer_destroy(&text);
    return ok;
}

void osc_write_heights(const struct buffer *json, struct buffer *out) {
    cJSON *reply = cJSON_ParseWithLength((const char *)json->data, json->size);
    const cJSON *heights = json_member(reply, "heights");
    lo_message message = heights ? lo_message_new() : NULL;
    if (message) {
        for (const cJSON *height = heights->child; height; height = height->next) {
            lo_message_add_float(message, (float)height->valuedouble);
        }
        lo_message_serialise(message, PREFIX "probe",
                             buffer_extend(out, lo_message_length(message, PREFIX "probe")), NULL);
        lo_message_free(message);
    }
    cJSON_Delete(reply);
}
