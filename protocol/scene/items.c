#include "protocol/scene/items.h"

#include <stdio.h>
#include <string.h>

#include "protocol/formats/text.h"
#include "protocol/scene/group.h"
#include "protocol/scene/hours.h"
#include "protocol/scene/invite_script.h"
#include "protocol/scene/map.h"
#include "protocol/scene/obstacle.h"
#include "protocol/scene/tracker.h"

struct command *items_find(struct scene *scene, const char *name) {
    for (int i = 0; i < scene->item_count; i++) {
        if (strcmp(command_name(&scene->items[i]), name) == 0) {
            return &scene->items[i];
        }
    }
    return NULL;
}

static bool put(struct scene *scene, struct command command, int limit, struct error *error) {
    const char *kind = op_specs[command.op].name;
    char *name = command_name(&command);
    for (int number = 1; !command_has(&command, "name"); number++) {
        snprintf(name, NAME_MAX_BYTES + 1, "%s-%d", kind, number);
        if (!items_find(scene, name)) {
            command_give(&command, "name");
        }
    }
    struct command *item = items_find(scene, name);
    if (item && item->op != command.op) {
        return error_set(error, ERROR_CONFLICT,
                         "the \"name\" \"%s\" is taken by a scene's %s: choose another, or remove that", name,
                         op_specs[item->op].name);
    }
    int count = 0;
    for (int cursor = 0; scene_next(scene, command.op, &cursor);) {
        count++;
    }
    if (!item && count == limit) {
        return error_set(error, ERROR_LIMIT, "the scene is at its limit of %d of these: remove one first",
                         limit);
    }
    if (!item) {
        item = &scene->items[scene->item_count++];
    }
    *item = command;
    item->merges = false;
    return true;
}

// Most scenes have one of these at most, so one with no name takes that of its kind.
static struct command named_by_kind(struct command command) {
    if (!command_has(&command, "name")) {
        snprintf(command_name(&command), NAME_MAX_BYTES + 1, "%s", op_specs[command.op].name);
        command_give(&command, "name");
    }
    return command;
}

static bool put_rain(struct scene *scene, struct command rain, uint64_t tick, struct error *error) {
    rain.as.rain.start = rain.merges ? rain.as.rain.start : tick;
    return put(scene, named_by_kind(rain), MAX_RAINS, error);
}

static bool put_obstacle(struct scene *scene, struct command obstacle, struct error *error) {
    obstacle.as.obstacle.revision = ++scene->obstacle_revision;
    if (!obstacle_settle_shape(&obstacle, error) || !put(scene, obstacle, MAX_OBSTACLES, error)) {
        return false;
    }
    int masks = 0;
    const struct command *each;
    for (int cursor = 0; (each = scene_next(scene, OP_OBSTACLE, &cursor));) {
        masks += each->as.obstacle.shape == SHAPE_MASK;
    }
    return masks <= MAX_MASKS ||
           error_set(error, ERROR_LIMIT, "the scene is at its limit of %d masks: remove one first",
                     MAX_MASKS);
}

static bool put_group(struct scene *scene, struct command command, struct error *error) {
    if (!group_settle_kind(&command, error)) {
        return false;
    }
    struct group *group = &command.as.group;

    scene->life_revision++;
    group->birth = group->birth ? group->birth : scene->life_revision;
    return put(scene, command, command.op == OP_FISH ? MAX_FISH_GROUPS : MAX_FLOATER_GROUPS, error) &&
           group_check_totals(scene, error);
}

static bool put_invite(struct scene *scene, struct command invite, struct error *error) {
    struct batch script = {0};
    bool ok = invite_script_read(&invite.as.invite, &script, error);
    batch_destroy(&script);
    return ok && put(scene, named_by_kind(invite), MAX_INVITES, error);
}

bool items_put(struct scene *scene, const struct command *command, uint64_t tick, struct error *error) {
    switch (command->op) {
    case OP_WAVE:
        return put(scene, *command, MAX_WAVES, error);
    case OP_SOURCE:
        return put(scene, *command, MAX_SOURCES, error);
    case OP_RAIN:
        return put_rain(scene, *command, tick, error);
    case OP_OBSTACLE:
        return put_obstacle(scene, *command, error);
    case OP_SCREEN:
        return put(scene, *command, WALL_MAX_SCREENS, error);
    case OP_TRACKER:
        return tracker_check(&command->as.tracker, error) &&
               put(scene, named_by_kind(*command), MAX_TRACKERS, error);
    case OP_FISH:
    case OP_FLOATERS:
        return put_group(scene, *command, error);
    case OP_INVITE:
        return put_invite(scene, *command, error);
    case OP_GARDEN:
        return put(scene, named_by_kind(*command), MAX_GARDENS, error);
    case OP_VISITORS:
        return put(scene, named_by_kind(*command), MAX_VISITORS, error);
    case OP_HOURS:
        return hours_check(&command->as.hours, error) &&
               put(scene, named_by_kind(*command), MAX_HOURS, error);
    case OP_SHOW:
        return hours_check_show(&command->as.show, error) && put(scene, *command, MAX_SHOWS, error);
    default:
        return map_check(command, error) && put(scene, *command, MAX_MAPS, error);
    }
}

bool items_remove(struct scene *scene, const char *name, struct error *error) {
    struct command *item = items_find(scene, name);
    if (item) {
        if (item->op == OP_OBSTACLE) {
            scene->obstacle_revision++;
        } else if (item->op == OP_FISH || item->op == OP_FLOATERS) {
            scene->life_revision++;
        }
        scene->item_count--;
        memmove(item, item + 1, (scene->items + scene->item_count - item) * sizeof *item);
        return true;
    }
    const char *names[SCENE_MAX_ITEMS + 1] = {0};
    for (int i = 0; i < scene->item_count; i++) {
        names[i] = command_name(&scene->items[i]);
    }
    error_format(error, ERROR_NOT_FOUND, "nothing in the scene has the \"name\" \"%s\"", name);
    text_suggest(error, name, names);
    return false;
}
