#include "protocol/scene/scene_file.h"

#include <string.h>

#include "common/file.h"
#include "protocol/commands/field_json.h"

static bool check_version(const cJSON *file, const cJSON **culprit, struct error *error) {
    const cJSON *version = json_member(file, "version");
    double number = cJSON_GetNumberValue(version);
    if (!version || number == SCENE_VERSION) {
        return true;
    }
    *culprit = version;
    if (number > SCENE_VERSION) {
        return error_set(error, ERROR_TOO_NEW,
                         "this file has \"version\" %g, and this release reads up to %d: upgrade Millpond",
                         number, SCENE_VERSION);
    }
    return error_set(error, ERROR_WRONG_TYPE, "\"version\" must be the number %d", SCENE_VERSION);
}

static bool is_wall(const cJSON *value) {
    return !json_member(value, "op") &&
           (json_member(value, "rows") || json_member(value, "columns") || json_member(value, "screens"));
}

static bool add_wall(struct batch *batch, const cJSON *wall, const cJSON **culprit, struct error *error) {
    if (!batch_add_as(batch, wall, OP_WALL,
                      (const char *const[]){"screens", "version", "about", "$schema", NULL}, error)) {
        return false;
    }
    struct command *command = &batch->entries[batch->count - 1].command;
    command->as.wall.replace = true;
    command_give(command, "replace");
    const cJSON *screens = json_member(wall, "screens");
    if (screens && (!cJSON_IsArray(screens) || cJSON_GetArraySize(screens) > WALL_MAX_SCREENS)) {
        *culprit = screens;
        return error_set(error, ERROR_WRONG_TYPE, "\"screens\" must be a list of at most %d",
                         WALL_MAX_SCREENS);
    }
    int first = batch->count;
    for (const cJSON *screen = screens ? screens->child : NULL; screen; screen = screen->next) {
        if (!batch_add_as(batch, screen, OP_SCREEN, (const char *const[]){NULL}, error)) {
            return false;
        }
        const char *name = batch->entries[batch->count - 1].command.as.screen.name;
        for (int i = first; i < batch->count - 1; i++) {
            if (strcmp(name, batch->entries[i].command.as.screen.name) == 0) {
                *culprit = screen;
                return error_set(error, ERROR_CONFLICT, "two screens have the \"name\" \"%s\"", name);
            }
        }
    }
    return true;
}

static bool add_scene(struct batch *batch, const cJSON *scene, const cJSON **culprit, struct error *error) {
    struct field_reading reading = {
        .other_keys = (const char *const[]){"commands", "version", "about", "$schema", NULL}};
    if (!fields_read(&(struct field){0}, scene, NULL, &reading, error)) {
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
        bool ok;
        if (is_wall(scene)) {
            ok = check_version(scene, &culprit, error) && add_wall(batch, scene, &culprit, error);
        } else if (wrapped) {
            ok = check_version(scene, &culprit, error) && add_scene(batch, scene, &culprit, error);
        } else {
            ok = batch_add(batch, value, SCENE_MAX_COMMANDS, error);
        }
        if (!ok) {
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
