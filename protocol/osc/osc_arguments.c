#include "protocol/osc/osc_arguments.h"

#include <stdio.h>
#include <string.h>

#include "protocol/osc/osc_shorthands.h"

#include "common/maths.h"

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

// OSC's own colour, or three or four numbers: floats from 0 to 1, or ints to 255. Floats go to 255 too if one
// is far over 1, since Pure Data sends no ints. Alpha is passed over.
static cJSON *take_colour(const struct osc_message *message, int *next) {
    uint32_t rgb = 0;
    if (message->arguments[*next].type == 'r') {
        rgb = (uint32_t)osc_number(message, (*next)++) >> 8;
    } else if (isnan(osc_number(message, *next) + osc_number(message, *next + 1) +
                     osc_number(message, *next + 2))) {
        return take_one(message, next, NULL);
    } else {
        bool are_bytes = false;
        for (int i = 0; i < 3; i++) {
            are_bytes |= osc_number(message, *next + i) >= 2;
        }
        for (int i = 0; i < 3; i++, (*next)++) {
            double full = are_bytes || message->arguments[*next].type == 'i' ? 255 : 1;
            rgb = rgb << 8 | (uint32_t)lround(255 * clamp(osc_number(message, *next) / full, 0, 1));
        }
        *next += !isnan(osc_number(message, *next));
    }
    char text[16];
    snprintf(text, sizeof text, "#%06x", rgb);
    return cJSON_CreateString(text);
}

static cJSON *take_value(const struct osc_message *message, int *next, const struct field *field) {
    if (field && field->type == FIELD_COLOUR && *next < message->count) {
        return take_colour(message, next);
    }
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

bool osc_arguments_read(const struct osc_message *message, const struct field *table, const char *key,
                        cJSON *command, struct error *error) {
    const struct field *in_turn = table;
    int next = 0;
    const struct osc_pair *pair = key ? osc_find_pair(key) : NULL;
    if (pair) {
        cJSON_AddItemToObject(command, pair->first, take_one(message, &next, NULL));
        cJSON_AddItemToObject(command, pair->second, take_one(message, &next, NULL));
        key = NULL;
        in_turn = NULL;
    }
    for (; next < message->count; key = NULL) {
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
