#include "protocol/commands/schema.h"

#include <stdio.h>
#include <string.h>

#include "protocol/commands/batch.h"
#include "protocol/commands/colour_text.h"
#include "protocol/commands/schema_rules.h"
#include "protocol/notes/wall.h"

// Everything but the ops, which are added under $defs.
static const char frame[] =
    "{\"$schema\":\"https://json-schema.org/draft/2020-12/schema\","
    "\"title\":\"A Millpond command, script, scene or wall\","
    "\"anyOf\":[{\"$ref\":\"#/$defs/command\"},{\"$ref\":\"#/$defs/commands\"},{\"$ref\":\"#/$defs/scene\"},"
    "{\"$ref\":\"#/$defs/wall_file\"}],"
    "\"$defs\":{"
    "\"commands\":{\"type\":\"array\",\"items\":{\"$ref\":\"#/$defs/command\"}},"
    "\"scene\":{\"type\":\"object\",\"required\":[\"commands\"],\"additionalProperties\":false,"
    "\"properties\":{"
    "\"$schema\":{\"type\":\"string\"},\"version\":{\"const\":1},\"about\":{\"type\":\"string\"},"
    "\"hardware\":{\"type\":\"boolean\"},"
    "\"commands\":{\"$ref\":\"#/$defs/commands\"}}}}}";

static cJSON *typed(const char *type) {
    cJSON *schema = cJSON_CreateObject();
    cJSON_AddStringToObject(schema, "type", type);
    return schema;
}

static cJSON *number_schema(const struct field *field) {
    cJSON *schema = typed(field->whole || field->type == FIELD_INTEGER ? "integer" : "number");
    cJSON_AddItemToObject(schema, "minimum", json_number(field->min));
    cJSON_AddItemToObject(schema, "maximum", json_number(field->max));
    if (field->name && strcmp(field->name, "rotate") == 0) {
        cJSON_AddNumberToObject(schema, "multipleOf", 90);
    }
    return schema;
}

static cJSON *list_schema(cJSON *item, int fewest, int most) {
    cJSON *schema = typed("array");
    cJSON_AddItemToObject(schema, "items", item);
    cJSON_AddNumberToObject(schema, "minItems", fewest);
    cJSON_AddNumberToObject(schema, "maxItems", most);
    return schema;
}

static cJSON *text_schema(const struct field *field) {
    cJSON *schema = typed("string");
    if (field->type == FIELD_CHOICE) {
        cJSON *choices = cJSON_AddArrayToObject(schema, "enum");
        for (int i = 0; field->choices[i]; i++) {
            cJSON_AddItemToArray(choices, cJSON_CreateString(field->choices[i]));
        }
    } else if (field->type == FIELD_NAME) {
        cJSON_AddNumberToObject(schema, "minLength", 1);
        cJSON_AddNumberToObject(schema, "maxLength", NAME_MAX_BYTES);
    } else if (field->type == FIELD_TEXT) {
        cJSON_AddNumberToObject(schema, "maxLength", field->most);
    } else {
        struct buffer pattern = {0};
        colour_text_write_pattern(&pattern);
        cJSON_AddStringToObject(schema, "pattern", buffer_text(&pattern));
        buffer_destroy(&pattern);
        cJSON_AddStringToObject(schema, "format", "color");
    }
    return schema;
}

static cJSON *value_schema(const struct field *field) {
    switch (field->type) {
    case FIELD_NUMBER:
    case FIELD_INTEGER:
        return number_schema(field);
    case FIELD_BOOL:
        return typed("boolean");
    case FIELD_PAIR:
        return list_schema(number_schema(field), 2, 2);
    case FIELD_POINTS:
        return list_schema(list_schema(number_schema(field), 2, 2), field->fewest, field->most);
    case FIELD_SCRIPT:
        return list_schema(cJSON_Parse("{\"$ref\":\"#/$defs/command\"}"), 0, MAX_SCRIPT_COMMANDS);
    case FIELD_BYTES:
        return cJSON_Parse("{\"type\":\"string\",\"contentEncoding\":\"base64\"}");
    case FIELD_PICTURE:
    case FIELD_MASK:
        return cJSON_Parse("{\"type\":[\"string\",\"null\"],\"contentMediaType\":\"image/*\"}");
    default:
        return text_schema(field);
    }
}

// `defaults` holds the default of each field that has one.
static cJSON *object_schema(const struct field *table, const cJSON *defaults) {
    cJSON *schema = typed("object");
    cJSON *properties = cJSON_AddObjectToObject(schema, "properties");
    cJSON *required = cJSON_AddArrayToObject(schema, "required");
    cJSON_AddFalseToObject(schema, "additionalProperties");
    for (const struct field *field = table; field->name; field++) {
        cJSON *property = value_schema(field);
        cJSON_AddStringToObject(property, "description", field->help);
        if (field->unit) {
            cJSON_AddStringToObject(property, "x-unit", field->unit);
        }
        if (field->required) {
            cJSON_AddItemToArray(required, cJSON_CreateString(field->name));
        } else if (json_member(defaults, field->name)) {
            cJSON_AddItemToObject(property, "default",
                                  cJSON_Duplicate(json_member(defaults, field->name), true));
        }
        cJSON_AddItemToObject(properties, field->name, property);
        char american[NAME_MAX_BYTES + 1];
        if (field_spell_american(field, american)) {
            cJSON_AddItemToObject(properties, american, value_schema(field));
        }
    }
    return schema;
}

// With "merge", no key is required.
static void allow_merging(cJSON *schema) {
    cJSON_AddItemToObject(cJSON_GetObjectItemCaseSensitive(schema, "properties"), "merge", typed("boolean"));
    cJSON_AddItemToObject(
        schema, "if", cJSON_Parse("{\"required\":[\"merge\"],\"properties\":{\"merge\":{\"const\":true}}}"));
    cJSON_AddItemToObject(cJSON_AddObjectToObject(schema, "else"), "required",
                          cJSON_DetachItemFromObjectCaseSensitive(schema, "required"));
    cJSON_AddArrayToObject(schema, "required");
}

static cJSON *op_schema(enum op op) {
    struct command command = command_make(op);
    command.given = UINT64_MAX;
    cJSON *defaults = command_to_json(&command);
    cJSON *schema = object_schema(op_specs[op].fields, defaults);
    cJSON_Delete(defaults);
    cJSON_AddStringToObject(schema, "description", op_specs[op].help);
    cJSON *properties = cJSON_GetObjectItemCaseSensitive(schema, "properties");
    if (op_specs[op].traits & OP_ITEM) {
        allow_merging(schema);
    }
    cJSON_AddStringToObject(cJSON_AddObjectToObject(properties, "op"), "const", op_specs[op].name);
    cJSON *req = cJSON_Parse("{\"type\":[\"number\",\"string\"]}");
    cJSON_AddNumberToObject(req, "maxLength", MAX_REQ_BYTES);
    cJSON_AddItemToObject(properties, "req", req);
    cJSON_AddItemToObject(schema, "allOf", schema_rules_create(op));
    static const struct field at = {.max = MAX_AT};
    static const struct field tick = {.max = 1e15, .whole = true};
    cJSON_AddItemToObject(properties, "at", number_schema(&at));
    cJSON_AddItemToObject(properties, "tick", number_schema(&tick));
    return schema;
}

static cJSON *wall_file_schema(void) {
    cJSON *schema = object_schema(op_specs[OP_WALL].fields, NULL);
    cJSON *properties = cJSON_GetObjectItemCaseSensitive(schema, "properties");
    cJSON_AddItemToObject(properties, "screens",
                          list_schema(object_schema(op_specs[OP_SCREEN].fields, NULL), 0, WALL_MAX_SCREENS));
    cJSON_AddItemToObject(properties, "version", cJSON_Parse("{\"const\":1}"));
    cJSON_AddItemToObject(properties, "about", typed("string"));
    cJSON_AddItemToObject(properties, "$schema", typed("string"));
    cJSON_AddItemToObject(schema, "allOf", schema_rules_create(OP_WALL));
    cJSON_AddItemToObject(schema, "anyOf",
                          cJSON_Parse("[{\"required\":[\"rows\"]},{\"required\":[\"columns\"]},"
                                      "{\"required\":[\"screens\"]}]"));
    return schema;
}

cJSON *schema_create(void) {
    cJSON *schema = cJSON_Parse(frame);
    cJSON *definitions = cJSON_GetObjectItemCaseSensitive(schema, "$defs");
    cJSON_AddItemToObject(definitions, "wall_file", wall_file_schema());
    cJSON *command = typed("object");
    cJSON_AddItemToObject(definitions, "command", command);
    cJSON_AddItemToObject(command, "required", cJSON_Parse("[\"op\"]"));
    cJSON *names = cJSON_AddArrayToObject(
        cJSON_AddObjectToObject(cJSON_AddObjectToObject(command, "properties"), "op"), "enum");
    // A condition for each op lets an editor name the key at fault, which "oneOf" does not.
    cJSON *cases = cJSON_AddArrayToObject(command, "allOf");
    for (int op = 0; op < OP_COUNT; op++) {
        const char *name = op_specs[op].name;
        char text[200];
        snprintf(text, sizeof text,
                 "{\"if\":{\"properties\":{\"op\":{\"const\":\"%s\"}}},\"then\":{\"$ref\":\"#/$defs/%s\"}}",
                 name, name);
        cJSON_AddItemToArray(cases, cJSON_Parse(text));
        cJSON_AddItemToArray(names, cJSON_CreateString(name));
        cJSON_AddItemToObject(definitions, name, op_schema(op));
    }
    return schema;
}
