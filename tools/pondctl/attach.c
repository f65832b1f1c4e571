#include "tools/pondctl/attach.h"

#include <strings.h>

#include "protocol/commands/command.h"
#include "protocol/pictures/picture.h"

static const struct field *table_of(const cJSON *command) {
    const char *name = cJSON_GetStringValue(json_member(command, "op"));
    for (int op = 0; name && op < OP_COUNT; op++) {
        if (strcasecmp(name, op_specs[op].name) == 0) {
            return op_specs[op].fields;
        }
    }
    return NULL;
}

static bool attach(cJSON *member, struct error *error) {
    struct blob *picture = picture_load(member->valuestring, ".", PICTURE_TO_CHECK, error);
    if (!picture) {
        return error_at(error, "\"%s\"", member->string);
    }
    struct buffer url = {0};
    picture_write_url(picture, &url);
    cJSON_free(member->valuestring);
    member->valuestring = buffer_text(&url); // which cJSON frees
    blob_release(picture);
    return true;
}

bool attach_pictures(cJSON *value, int *count, struct error *error) {
    const struct field *table = table_of(value);
    for (cJSON *member = value->child; member; member = member->next) {
        const struct field *field = table ? fields_find(table, member->string) : NULL;
        const char *text = cJSON_GetStringValue(member);
        bool names_file = field && field_is_picture(field) && text && *text && !picture_path_is_url(text);
        *count += names_file;
        if (names_file ? !attach(member, error) : !attach_pictures(member, count, error)) {
            return false;
        }
    }
    return true;
}
