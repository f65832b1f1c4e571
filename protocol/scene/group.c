#include "protocol/scene/group.h"

#include <string.h>

bool group_settle_kind(struct command *command, struct error *error) {
    struct group *group = &command->as.group;
    if (command->op != OP_FLOATERS) {
        return true;
    }
    if (command_has(command, "x") || command_has(command, "y")) { // one may have been merged in alone
        command_give(command, "x");
        command_give(command, "y");
    }
    if (group->picture && !command_has(command, "kind")) {
        group->kind = BODY_PICTURE;
        command_give(command, "kind");
    }
    if (group->kind == BODY_PICTURE && !group->picture) {
        return error_set(error, ERROR_MISSING_KEY, "the \"kind\" \"picture\" needs a \"picture\"");
    }
    return group->kind == BODY_PICTURE || !group->picture ||
           error_set(error, ERROR_UNKNOWN_KEY, "a \"picture\" is only for the \"kind\" \"picture\"");
}

static bool check_count(const struct scene *scene, enum op op, int limit, struct error *error) {
    int total = 0;
    const struct command *command;
    for (int cursor = 0; (command = scene_next(scene, op, &cursor));) {
        total += command->as.group.count;
    }
    return total <= limit ||
           error_set(error, ERROR_LIMIT, "that makes %d %s in all, and the limit is %d: lower a \"count\"",
                     total, op_specs[op].name, limit);
}

bool group_check_totals(const struct scene *scene, struct error *error) {
    return check_count(scene, OP_FISH, MAX_FISH, error) &&
           check_count(scene, OP_FLOATERS, MAX_FLOATERS, error) &&
           (!scene_picture(scene, PICTURE_COUNT) ||
            error_set(error, ERROR_LIMIT,
                      "the scene is at its limit of %d floating pictures: remove one first",
                      PICTURE_COUNT - PICTURE_FLOATER));
}

bool group_has_fish(const struct scene *scene, const char *name, struct error *error) {
    const struct command *command;
    for (int cursor = 0; (command = scene_next(scene, OP_FISH, &cursor));) {
        if (strcmp(command->as.group.name, name) == 0) {
            return true;
        }
    }
    return error_set(error, ERROR_NOT_FOUND, "no fish have the \"name\" \"%s\"", name);
}

bool group_starts_afresh(const struct command *command) {
    return command_has(command, "seed") ||
           (command->op == OP_FLOATERS &&
            (command_has(command, "x") || command_has(command, "y") || command_has(command, "spread")));
}
