#include "protocol/commands/field_json.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "protocol/commands/colour_text.h"
#include "protocol/commands/command.h"
#include "protocol/formats/base64.h"
#include "protocol/formats/text.h"
#include "protocol/pictures/picture.h"

static enum error_code read_number(const struct field *field, const cJSON *value, void *values, int index) {
    if (!cJSON_IsNumber(value)) {
        return ERROR_WRONG_TYPE;
    }
    double number = value->valuedouble;
    if (!(number >= field->min && number <= field->max)) {
        return ERROR_OUT_OF_RANGE;
    }
    if ((field->whole || field->type == FIELD_INTEGER) && number != floor(number)) {
        return ERROR_WRONG_TYPE;
    }
    field_put(field, values, index, number);
    return ERROR_NONE;
}

static enum error_code read_numbers(const struct field *field, const cJSON *value, void *values) {
    enum error_code code = cJSON_IsArray(value) && cJSON_GetArraySize(value) == field_width(field)
                               ? ERROR_NONE
                               : ERROR_WRONG_TYPE;
    for (int i = 0; !code && i < field_width(field); i++) {
        code = read_number(field, cJSON_GetArrayItem(value, i), values, i);
    }
    return code;
}

static enum error_code read_points(const struct field *field, const cJSON *list, void *values) {
    int count = cJSON_IsArray(list) ? cJSON_GetArraySize(list) : 0;
    if (!cJSON_IsArray(list) || count < field->fewest || count > field->most) {
        return count ? ERROR_OUT_OF_RANGE : ERROR_WRONG_TYPE;
    }
    const struct field pair = {.type = FIELD_PAIR, .min = field->min, .max = field->max};
    double points[MAX_POINTS][2];
    enum error_code code = ERROR_NONE;
    count = 0;
    for (const cJSON *point = list->child; point && !code; point = point->next) {
        code = read_numbers(&pair, point, points[count++]);
    }
    *field_blob(field, values) = code || !count ? NULL : blob_create(points, count * sizeof *points);
    return code;
}

static enum error_code read_script(const struct field *field, const cJSON *list, void *values) {
    if (!cJSON_IsArray(list)) {
        return ERROR_WRONG_TYPE;
    }
    if (cJSON_GetArraySize(list) > MAX_SCRIPT_COMMANDS) {
        return ERROR_OUT_OF_RANGE;
    }
    if (list->child) {
        struct buffer text = {0};
        json_flush(json_exact(list), &text);
        *field_blob(field, values) = blob_create(text.data, text.size);
        buffer_destroy(&text);
    }
    return ERROR_NONE;
}

static enum error_code read_bytes(const struct field *field, const char *text, void *values) {
    struct buffer bytes = {0};
    bool ok = base64_decode(text, &bytes) && bytes.size <= (size_t)field->most;
    *field_blob(field, values) = ok && bytes.size ? blob_create(bytes.data, bytes.size) : NULL;
    buffer_destroy(&bytes);
    return ok ? ERROR_NONE : ERROR_OUT_OF_RANGE;
}

static enum error_code read_long_text(const struct field *field, const char *text, void *values) {
    if (strlen(text) > (size_t)field->most) {
        return ERROR_OUT_OF_RANGE;
    }
    *field_blob(field, values) = *text ? blob_create(text, strlen(text)) : NULL;
    return ERROR_NONE;
}

static enum error_code read_colour(const struct field *field, const char *text, void *values) {
    long rgb;
    if (!colour_text_read(text, &rgb)) {
        return ERROR_OUT_OF_RANGE;
    }
    for (int i = 0; i < 3; i++) {
        field_put(field, values, i, (double)(rgb >> (16 - 8 * i) & 255) / 255);
    }
    return ERROR_NONE;
}

static enum error_code read_text(const struct field *field, const char *text, void *values) {
    if (field->type == FIELD_CHOICE) {
        for (int i = 0; field->choices[i]; i++) {
            if (strcasecmp(field->choices[i], text) == 0) {
                field_put(field, values, 0, i);
                return ERROR_NONE;
            }
        }
    } else if (*text && strlen(text) <= NAME_MAX_BYTES) {
        memcpy(field_place(field, values), text, strlen(text) + 1);
        return ERROR_NONE;
    }
    return ERROR_OUT_OF_RANGE;
}

static enum error_code read_value(const struct field *field, const cJSON *value, void *values) {
    switch (field->type) {
    case FIELD_BOOL:
        field_put(field, values, 0, cJSON_IsTrue(value));
        return cJSON_IsBool(value) ? ERROR_NONE : ERROR_WRONG_TYPE;
    case FIELD_CHOICE:
    case FIELD_NAME:
        return cJSON_IsString(value) ? read_text(field, value->valuestring, values) : ERROR_WRONG_TYPE;
    case FIELD_COLOUR:
        return cJSON_IsString(value) ? read_colour(field, value->valuestring, values) : ERROR_WRONG_TYPE;
    case FIELD_PICTURE:
    case FIELD_MASK:
        return cJSON_IsString(value) || cJSON_IsNull(value) ? ERROR_NONE : ERROR_WRONG_TYPE; // see read_field
    case FIELD_POINTS:
        return read_points(field, value, values);
    case FIELD_SCRIPT:
        return read_script(field, value, values);
    case FIELD_BYTES:
        return cJSON_IsString(value) ? read_bytes(field, value->valuestring, values) : ERROR_WRONG_TYPE;
    case FIELD_TEXT:
        return cJSON_IsString(value) ? read_long_text(field, value->valuestring, values) : ERROR_WRONG_TYPE;
    case FIELD_PAIR:
        return read_numbers(field, value, values);
    default:
        return read_number(field, value, values, 0);
    }
}

static bool refuse(const struct field *field, enum error_code code, const cJSON *value, struct error *error) {
    struct buffer allowed = {0};
    field_describe(field, &allowed);
    if (value) {
        char found[80];
        json_describe(value, found, sizeof found);
        bool position =
            code == ERROR_OUT_OF_RANGE &&
            (field->type == FIELD_POINTS || (strchr("xy", field->name[0]) && strlen(field->name) <= 2));
        error_format(error, code, "\"%s\" must be %s, not %s%s", value->string, buffer_text(&allowed), found,
                     position ? " (positions run from 0 to 1 across the pond; they are not pixels or metres)"
                              : "");
    } else {
        error_format(error, code, "\"%s\" is missing: it must be %s", field->name, buffer_text(&allowed));
    }
    buffer_destroy(&allowed);
    return false;
}

static bool read_picture(const struct field *field, const char *text, void *values,
                         struct field_reading *reading, struct error *error) {
    bool is_mask = field->type == FIELD_MASK && reading->picture_use != PICTURE_TO_PASS_ON;
    struct blob *picture =
        picture_load(text, reading->folder, is_mask ? PICTURE_AS_MASK : reading->picture_use, error);
    *field_blob(field, values) = picture;
    reading->pictures.count++;
    reading->pictures.memory += blob_memory(picture);
    return picture &&
           ((reading->pictures.count <= MAX_PICTURES && reading->pictures.memory <= MAX_PICTURE_MEMORY) ||
            error_set(error, ERROR_TOO_LARGE,
                      "that is over the limit of %d pictures, or %d bytes of them, in one message or file",
                      MAX_PICTURES, MAX_PICTURE_MEMORY));
}

static bool read_field(const struct field *field, const cJSON *value, void *values,
                       struct field_reading *reading, struct error *error) {
    enum error_code code = read_value(field, value, values);
    if (code) {
        return refuse(field, code, value, error);
    }
    return !field_is_picture(field) || !value->valuestring || !*value->valuestring ||
           read_picture(field, value->valuestring, values, reading, error) ||
           error_at(error, "\"%s\"", field->name);
}

// Ends the error with the commands that do have this key.
static void name_owners(const char *key, struct error *error) {
    struct buffer owners = {0};
    for (int op = 0; op < OP_COUNT; op++) {
        if (fields_find(op_specs[op].fields, key)) {
            buffer_printf(&owners, "%s\"%s\"", owners.size ? " or " : "", op_specs[op].name);
        }
    }
    if (owners.size) {
        const struct error plain = *error;
        error_format(error, plain.code, "%s, which belongs to the command %s", plain.message,
                     buffer_text(&owners));
    }
    buffer_destroy(&owners);
}

static bool refuse_key(const struct field *table, const char *const *other_keys, const char *key,
                       struct error *error) {
    const char *keys[80];
    int count = 0;
    for (const struct field *field = table; field->name; field++) {
        keys[count++] = field->name;
    }
    while (*other_keys) {
        keys[count++] = *other_keys++;
    }
    keys[count] = NULL;
    error_format(error, ERROR_UNKNOWN_KEY, "unknown key \"%.40s\"", key);
    name_owners(key, error);
    text_suggest(error, key, keys);
    return false;
}

static bool is_among(const char *const *keys, const char *key) {
    while (*keys && strcmp(*keys, key) != 0) {
        keys++;
    }
    return *keys != NULL;
}

bool fields_read(const struct field *table, const cJSON *object, void *values, struct field_reading *reading,
                 struct error *error) {
    fields_reset(table, values);
    reading->given = 0;
    for (const cJSON *member = object->child; member; member = member->next) {
        reading->culprit = member;
        const struct field *field = fields_find(table, member->string);
        if (!field && !is_among(reading->other_keys, member->string)) {
            return refuse_key(table, reading->other_keys, member->string, error);
        }
        field_set bit = field ? (field_set)1 << (field - table) : 0;
        if ((reading->given & bit) || json_member(object, member->string) != member) {
            return error_set(error, ERROR_BAD_JSON, "\"%s\" is given twice: keep one", member->string);
        }
        if (field && !read_field(field, member, values, reading, error)) {
            return false;
        }
        reading->given |= bit;
    }
    reading->culprit = object;
    for (const struct field *field = table; field->name; field++) {
        if (field->required && !reading->is_partial && !(reading->given >> (field - table) & 1)) {
            return refuse(field, ERROR_MISSING_KEY, NULL, error);
        }
    }
    return true;
}

static cJSON *write_pair(const double *pair) {
    cJSON *list = cJSON_CreateArray();
    cJSON_AddItemToArray(list, json_number(pair[0]));
    cJSON_AddItemToArray(list, json_number(pair[1]));
    return list;
}

static cJSON *write_points(const struct field *field, const struct blob *points) {
    cJSON *list = points || field->fewest == 0 ? cJSON_CreateArray() : NULL;
    for (int i = 0; points && i < blob_point_count(points); i++) {
        cJSON_AddItemToArray(list, write_pair(blob_point(points, i)));
    }
    return list;
}

static cJSON *write_script(const struct blob *script) {
    if (!script) {
        return cJSON_CreateArray();
    }
    cJSON *list = cJSON_ParseWithLength(script->data, script->size);
    cJSON *exact = list ? json_exact(list) : NULL;
    cJSON_Delete(list);
    return exact;
}

static cJSON *write_text(const struct field *field, const void *values) {
    struct buffer text = {0};
    struct blob *const *blob = field_blob(field, values);
    if (field->type == FIELD_COLOUR) {
        const double *rgb = field_place(field, values);
        buffer_printf(&text, "#%02lx%02lx%02lx", lround(255 * rgb[0]), lround(255 * rgb[1]),
                      lround(255 * rgb[2]));
    } else if (*blob && field->type == FIELD_BYTES) {
        base64_encode((*blob)->data, (*blob)->size, &text);
    } else if (*blob && field->type == FIELD_TEXT) {
        buffer_append(&text, (*blob)->data, (*blob)->size);
    } else if (*blob) {
        picture_write_url(*blob, &text);
    }
    cJSON *value = cJSON_CreateString(buffer_text(&text));
    buffer_destroy(&text);
    return value;
}

// Returns NULL for a value that is not set.
static cJSON *write_value(const struct field *field, const void *values) {
    switch (field->type) {
    case FIELD_BOOL:
        return cJSON_CreateBool(field_get(field, values, 0) != 0);
    case FIELD_CHOICE:
        return cJSON_CreateString(field->choices[(int)field_get(field, values, 0)]);
    case FIELD_NAME:
        return *(const char *)field_place(field, values) ? cJSON_CreateString(field_place(field, values))
                                                         : NULL;
    case FIELD_PAIR:
        return write_pair(field_place(field, values));
    case FIELD_POINTS:
        return write_points(field, *field_blob(field, values));
    case FIELD_SCRIPT:
        return write_script(*field_blob(field, values));
    case FIELD_COLOUR:
    case FIELD_BYTES:
    case FIELD_TEXT:
    case FIELD_PICTURE:
    case FIELD_MASK:
        return write_text(field, values);
    default:
        return json_number(field_get(field, values, 0));
    }
}

void fields_write(const struct field *table, field_set chosen, const void *values, cJSON *object) {
    for (const struct field *field = table; field->name; field++, chosen >>= 1) {
        cJSON *value = chosen & 1 ? write_value(field, values) : NULL;
        if (value) {
            cJSON_AddItemToObject(object, field->name, value);
        }
    }
}
