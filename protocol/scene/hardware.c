#include "protocol/scene/hardware.h"

#include <string.h>

enum {
    MOST_LISTED_BYTES = 300
};

// Showing the pattern makes no wall.
static bool has_wall(const struct scene *pond) {
    struct command wall = pond->wall;
    command_forget(&wall, "pattern");
    return wall.given || scene_next(pond, OP_SCREEN, &(int){0});
}

static const char *name_of(const struct command *command) {
    return command_has(command, "name") ? command_name(command) : op_specs[command->op].name;
}

static bool stands_for(const struct command *command, const struct command *item) {
    if (command->op == OP_MAP && !command_has(command, "name")) {
        return strcmp(item->as.map.address, command->as.map.address) == 0;
    }
    if (command->op == OP_SHOW && !command_has(command, "name")) {
        return command_is_same(item, command);
    }
    return command->op == OP_HOURS || strcmp(command_name(item), name_of(command)) == 0;
}

// NULL if the pond has none.
static const struct command *find_counterpart(const struct scene *pond, const struct command *command) {
    if (command->op == OP_WALL) {
        return &pond->wall;
    }
    const struct command *item;
    for (int cursor = 0; (item = scene_next(pond, command->op, &cursor));) {
        if (stands_for(command, item)) {
            return item;
        }
    }
    return NULL;
}

static void add_to_list(const struct command *command, struct buffer *list) {
    struct buffer words = {0};
    if (command->op == OP_WALL || command->op == OP_SCREEN) {
        buffer_printf(&words, "wall");
    } else {
        buffer_printf(&words, "%s \"%s\"", op_specs[command->op].name, name_of(command));
    }
    const char *next = list->size < MOST_LISTED_BYTES ? buffer_text(&words) : "and more";
    if (!strstr(buffer_text(list), next)) {
        buffer_printf(list, "%s%s", list->size ? ", " : "", next);
    }
    buffer_destroy(&words);
}

bool hardware_leave_out(const struct scene *pond, struct batch *batch, struct error *warning) {
    struct buffer list = {0};
    for (int i = 0; i < batch->count; i++) {
        struct command *command = &batch->entries[i].command;
        if (!(op_specs[command->op].traits & OP_INSTALLED)) {
            continue;
        }
        const struct command *own = find_counterpart(pond, command);
        bool is_of_wall = command->op == OP_WALL || command->op == OP_SCREEN;
        if (is_of_wall ? !has_wall(pond) : !own) {
            continue;
        }
        if (!own || !command_is_same(own, command)) {
            add_to_list(command, &list);
        }
        fields_release(op_specs[command->op].fields, &command->as);
        *command = command_make(OP_WAIT);
    }
    const bool differs = list.size > 0;
    error_format(
        warning, ERROR_NONE,
        "the pond keeps its own hardware, so the scene's %s was left out: to take that too, use pondctl "
        "scene load --hardware, tick the box in /admin, or give the scene \"hardware\": true",
        buffer_text(&list));
    buffer_destroy(&list);
    return differs;
}
