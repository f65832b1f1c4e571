#include "protocol/scene/scene_file.h"

#include <string.h>

#include "common/file.h"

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

static bool add_scene(struct batch *batch, const cJSON *scene, int max_count, const cJSON **culprit,
                      struct error *error) {
    struct field_reading reading = {
        .other_keys = (const char *const[]){"commands", "hardware", "version", "about", "$schema", NULL}};
    if (!fields_read(&(struct field){0}, scene, NULL, &reading, error)) {
        *culprit = reading.culprit;
        return false;
    }
    const cJSON *commands = json_member(scene, "commands");
    if (!cJSON_IsArray(commands)) {
        *culprit = commands ? commands : scene;
        return error_set(error, ERROR_WRONG_TYPE, "a scene needs \"commands\", a list of them");
    }
    const cJSON *hardware = json_member(scene, "hardware");
    if (hardware && !cJSON_IsBool(hardware)) {
        *culprit = hardware;
        return error_set(error, ERROR_WRONG_TYPE, "\"hardware\" must be true or false");
    }
    batch->takes_hardware |= cJSON_IsTrue(hardware);
    return batch_add(batch, commands, max_count, error);
}

// The scene in a reply of /api/state, or else the value itself.
static const cJSON *unwrap(const cJSON *value) {
    return json_member(value, "tick") && json_member(value, "scene") ? json_member(value, "scene") : value;
}

static bool is_scene(const cJSON *value) {
    return !json_member(value, "op") && (json_member(value, "commands") || json_member(value, "version"));
}

static bool add_value(struct batch *batch, const cJSON *value, int max_count, struct error *error) {
    const cJSON *whole = unwrap(value);
    const cJSON *culprit = NULL;
    bool ok;
    batch->is_scene |= is_scene(whole);
    if (is_wall(whole)) {
        batch->has_wall = true;
        ok = check_version(whole, &culprit, error) && add_wall(batch, whole, &culprit, error);
    } else if (is_scene(whole)) {
        ok = check_version(whole, &culprit, error) && add_scene(batch, whole, max_count, &culprit, error);
    } else {
        ok = batch_add(batch, value, max_count, error);
    }
    if (!ok) {
        json_place_error(&batch->document, culprit, error);
    }
    return ok;
}

bool scene_file_parse(const void *text, size_t size, struct batch *batch, struct error *error) {
    if (!json_read(&batch->document, text, size, error)) {
        return false;
    }
    for (const cJSON *value = batch->document.values->child; value; value = value->next) {
        if (!add_value(batch, value, SCENE_MAX_COMMANDS, error)) {
            return false;
        }
    }
    batch_sort(batch);
    return true;
}

// What `clear` leaves depends on the grid, and which grids are possible on what there is to clear.
static void start_afresh(struct batch *batch) {
    struct command clear = command_make(OP_CLEAR);
    clear.as.clear.what = CLEAR_SCENE;
    command_give(&clear, "what");
    struct command shape = command_make(OP_SET);
    command_give(&shape, "size");
    command_give(&shape, "grid");
    batch_insert(batch, 0)->command = clear;
    batch_insert(batch, 1)->command = shape;
    batch_insert(batch, 2)->command = clear;
}

bool scene_file_read_message(const void *text, size_t size, struct batch *batch, struct error *error) {
    if (!json_read(&batch->document, text, size, error)) {
        return false;
    }
    const cJSON *first = batch->document.values->child;
    const cJSON *whole = unwrap(first);
    if (!first || first->next || !(is_wall(whole) || is_scene(whole))) {
        return batch_read_document(batch, error);
    }
    if (!role_check(batch->role, ROLE_CONTROL, "a whole scene or wall", error) ||
        !add_value(batch, first, MAX_MESSAGE_COMMANDS, error)) {
        return false;
    }
    batch_sort(batch);
    if (!is_wall(whole)) {
        start_afresh(batch);
        batch->keeps_hardware = !batch->takes_hardware;
    }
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
    for (int i = 0; command_has(shape, "grid") && i < batch->count; i++) {
        if (batch->entries[i].command.op == OP_GARDEN) {
            batch->entries[i].command.as.garden.fit_grid = false;
        }
    }
    if (shape->given) {
        batch_insert(batch, index)->command = *shape;
    }
}

cJSON *scene_file_json(const struct scene *scene, cJSON *(*write)(const struct command *command)) {
    cJSON *file = cJSON_CreateObject();
    cJSON_AddNumberToObject(file, "version", SCENE_VERSION);
    cJSON *commands = cJSON_AddArrayToObject(file, "commands");
    struct command command;
    for (int cursor = 0; scene_next_command(scene, false, &cursor, &command);) {
        if (command.given) {
            cJSON_AddItemToArray(commands, write(&command));
        }
    }
    return file;
}
