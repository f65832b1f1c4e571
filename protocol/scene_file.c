#include "protocol/scene_file.h"

#include <string.h>

#include "common/file.h"
#include "protocol/field_json.h"

static bool add_scene(struct batch *batch, const cJSON *scene, const cJSON **culprit, struct error *error) {
    struct head {
        int version;
    } head;
    static const struct field fields[] = {
        {FIELD(head, version, INTEGER), .min = 1, .max = SCENE_VERSION, .initial = {1}},
        {0},
    };
    const cJSON *version = json_member(scene, "version");
    if (cJSON_IsNumber(version) && version->valuedouble > SCENE_VERSION) {
        *culprit = version;
        return error_set(error, ERROR_TOO_NEW,
                         "this scene has \"version\" %g, and this release reads up to %d: upgrade Millpond",
                         version->valuedouble, SCENE_VERSION);
    }
    struct field_reading reading = {.other_keys =
                                        (const char *const[]){"commands", "about", "$schema", NULL}};
    if (!fields_read(fields, scene, &head, &reading, error)) {
        *culprit = reading.culprit;
        return false;
    }
    const cJSON *commands = json_member(scene, "commands");
    if (!cJSON_IsArray(commands)) {
        *culprit = commands ? commands : scene;
        return error_set(error, ERROR_WRONG_TYPE, "a scene needs \"commands\", a list of them");
    }
    return batch_add(batch, commands, SCENE_MAX_COMMANDS, error);
}

bool scene_file_parse(const void *text, size_t size, struct batch *batch, struct error *error) {
    if (!json_read(&batch->document, text, size, error)) {
        return false;
    }
    for (const cJSON *value = batch->document.values->child; value; value = value->next) {
        const cJSON *scene =
            json_member(value, "tick") && json_member(value, "scene") ? json_member(value, "scene") : value;
        bool wrapped =
            !json_member(scene, "op") && (json_member(scene, "commands") || json_member(scene, "version"));
        const cJSON *culprit = NULL;
        if (!(wrapped ? add_scene(batch, scene, &culprit, error)
                      : batch_add(batch, value, SCENE_MAX_COMMANDS, error))) {
            json_place_error(&batch->document, culprit, error);
            return false;
        }
        batch->is_scene |= wrapped;
    }
    batch_sort(batch);
    return true;
}

bool scene_file_read(const char *path, struct batch *batch, struct error *error) {
    struct buffer file = {0};
    batch->folder = file_folder(path);
    bool ok =
        file_read(path, SCENE_MAX_BYTES, &file, error) &&
        (scene_file_parse(file.data, file.size, batch, error) || error_at(error, "%s", path)) &&
        (batch->document.values->child || error_set(error, ERROR_BAD_JSON, "%s: the file is empty", path));
    buffer_destroy(&file);
    return ok;
}

// Resizing flattens the water, so the override cannot simply come last: it would undo the scene's drops.
void scene_file_override(struct batch *batch, const struct command *shape) {
    int index = batch->count;
    for (; index > 0; index--) {
        const struct command *command = &batch->entries[index - 1].command;
        if (command->op == OP_SET && (command_has(command, "size") || command_has(command, "grid"))) {
            break;
        }
    }
    if (shape->given) {
        batch_insert(batch, index)->command = *shape;
    }
}

cJSON *scene_file_json(const struct scene *scene, cJSON *(*write)(const struct command *command)) {
    cJSON *file = cJSON_CreateObject();
    cJSON_AddNumberToObject(file, "version", SCENE_VERSION);
    cJSON_AddItemToObject(file, "commands", scene_commands(scene, write));
    return file;
}
