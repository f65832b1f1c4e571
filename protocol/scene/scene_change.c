#include "protocol/scene/scene_change.h"

#include <stdio.h>
#include <string.h>

#include "common/maths.h"
#include "protocol/formats/text.h"
#include "protocol/predictor/layer.h"
#include "protocol/scene/group.h"
#include "protocol/scene/invite_script.h"
#include "protocol/scene/map.h"
#include "protocol/scene/measure.h"
#include "protocol/scene/model.h"
#include "protocol/scene/obstacle.h"
#include "protocol/scene/swell_plan.h"
#include "protocol/scene/tracker.h"

static struct command *find(struct scene *scene, const char *name) {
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
        if (!find(scene, name)) {
            command_give(&command, "name");
        }
    }
    struct command *item = find(scene, name);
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

static bool take_out(struct scene *scene, const char *name, struct error *error) {
    struct command *item = find(scene, name);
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

// Cells are square, so size and grid must agree. Where only one is given, the other follows.
static bool fit_grid(struct settings *settings, bool size_given, bool grid_given, struct error *error) {
    double *size = settings->size;
    double *grid = settings->grid;
    if (size_given && !grid_given) {
        double cell = fmax(size[0], size[1]) / fmax(grid[0], grid[1]);
        grid[0] = round(size[0] / cell);
        grid[1] = clamp(round(size[1] * grid[0] / size[0]), 0, LAYER_MAX_SIDE);
    } else if (size_given && fabs(size[1] / measure_cell(settings) - grid[1]) > 1) {
        return error_set(
            error, ERROR_OUT_OF_RANGE,
            "cells must be square, so a \"size\" of %g x %g m needs a \"grid\" of %g x %.0f, not %g x %g",
            size[0], size[1], grid[0], size[1] / measure_cell(settings), grid[0], grid[1]);
    }
    if (fabs(size[1] / measure_cell(settings) - grid[1]) > 1e-9) {
        size[1] = grid[1] * size[0] / grid[0];
    }
    // What follows must be in range too, or the scene could not be saved and loaded again.
    const struct field *sizes = fields_find(op_specs[OP_SET].fields, "size");
    const struct field *grids = fields_find(op_specs[OP_SET].fields, "grid");
    return (fmin(grid[0], grid[1]) >= grids->min && size[1] >= sizes->min && size[1] <= sizes->max) ||
           error_set(
               error, ERROR_OUT_OF_RANGE,
               "that makes a \"size\" of %g x %g m on a \"grid\" of %g x %g, but each side needs at least %g "
               "cells, and %g to %g m: give both",
               size[0], size[1], grid[0], grid[1], grids->min, sizes->min, sizes->max);
}

static void reset(struct scene *scene) {
    const struct scene old = *scene;
    scene_init(scene);
    scene->obstacle_revision = old.obstacle_revision + 1;
    scene->life_revision = old.life_revision + 1;
    scene->wall = old.wall;
    memcpy(scene->settings.size, old.settings.size, sizeof old.settings.size);
    memcpy(scene->settings.grid, old.settings.grid, sizeof old.settings.grid);
    for (int i = 0; i < old.item_count; i++) {
        if (op_specs[old.items[i].op].traits & OP_INSTALLED) {
            scene->items[scene->item_count++] = old.items[i];
        }
    }
    // The default speed may be too much for a very fine grid.
    struct stencil stencil;
    struct error error;
    if (!model_stencil(&scene->settings, &stencil, &error)) {
        scene->settings.model = old.settings.model;
        scene->settings.speed = old.settings.speed;
    }
}

static void change_wall(struct scene *scene, const struct command *command) {
    if (command->as.wall.replace) {
        scene->wall = command_make(OP_WALL);
        const struct command *screen;
        for (int cursor = 0; (screen = scene_next(scene, OP_SCREEN, &cursor)); cursor--) {
            take_out(scene, screen->as.screen.name, &(struct error){0});
        }
    }
    struct command kept = *command;
    command_forget(&kept, "replace");
    scene->wall.given |= kept.given;
    fields_merge(op_specs[OP_WALL].fields, kept.given, &command->as, &scene->wall.as);
}

static void change_look(struct scene *scene, const struct command *command, uint64_t tick) {
    struct look *look = &scene->look;
    double before = fading_read(&scene->fading, look->brightness, (double)tick);
    fields_merge(look_fields, command->given, &command->as, look);
    if (command_has(command, "brightness")) {
        // A pond that was saved dark starts dark.
        scene->fading =
            (struct fading){.from = before, .tick = (double)tick, .ticks = tick ? at_ticks(look->fade) : 0};
    }
}

static bool change(struct scene *scene, const struct command *command, uint64_t tick, struct error *error) {
    const struct field *fields = op_specs[command->op].fields;
    switch (command->op) {
    case OP_SET:
        fields_merge(fields, command->given, &command->as, &scene->settings);
        return fit_grid(&scene->settings, command_has(command, "size"), command_has(command, "grid"), error);
    case OP_LOOK:
        change_look(scene, command, tick);
        return true;
    case OP_WAVE:
        return put(scene, *command, MAX_WAVES, error);
    case OP_SOURCE:
        return put(scene, *command, MAX_SOURCES, error);
    case OP_RAIN:
        return put_rain(scene, *command, tick, error);
    case OP_OBSTACLE:
        return put_obstacle(scene, *command, error);
    case OP_WALL:
        change_wall(scene, command);
        return true;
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
    case OP_MAP:
        return map_check(command, error) && put(scene, *command, MAX_MAPS, error);
    case OP_REMOVE:
        return take_out(scene, command->as.remove.name, error);
    default:
        if (command->as.clear.what == CLEAR_SCENE) {
            reset(scene);
        }
        return true;
    }
}

// Makes a whole item of the keys given, and of the item of that name. Without a name, that is the first of
// its kind.
static bool merge(struct scene *scene, const struct command *command, struct command *whole,
                  struct error *error) {
    const struct field *fields = op_specs[command->op].fields;
    const struct command *old = command_has(command, "name") ? find(scene, command_name(command))
                                                             : scene_next(scene, command->op, &(int){0});
    bool exists = old && old->op == command->op;
    *whole = exists ? *old : command_make(command->op);
    whole->merges = exists;
    whole->given |= command->given;
    fields_merge(fields, command->given, &command->as, &whole->as);
    if ((command->op == OP_FISH || command->op == OP_FLOATERS) && group_starts_afresh(command)) {
        whole->as.group.birth = 0;
    }
    for (const struct field *field = fields; field->name; field++) {
        if (field->required && !command_has(whole, field->name)) {
            return error_set(error, ERROR_MISSING_KEY,
                             "there is no such %s to change, and a new one needs \"%s\"",
                             op_specs[command->op].name, field->name);
        }
    }
    return true;
}

bool scene_apply(struct scene *scene, const struct command *command, uint64_t tick, struct error *error) {
    struct stencil stencil;
    struct command whole = *command;
    if ((command->merges && !merge(scene, command, &whole, error)) || !change(scene, &whole, tick, error) ||
        !model_stencil(&scene->settings, &stencil, error) || !swell_check(scene, error)) {
        return false;
    }
    scene_set_clocks(scene, tick);
    return true;
}
