#include "protocol/scene/scene_change.h"

#include <string.h>

#include "common/maths.h"
#include "protocol/notes/transition.h"
#include "protocol/scene/garden_parts.h"
#include "protocol/scene/grid_fit.h"
#include "protocol/scene/group.h"
#include "protocol/scene/items.h"
#include "protocol/scene/model.h"
#include "protocol/scene/swell_plan.h"

// Drops a second: from the first, rain wets the land, and from the second it soaks it.
#define DRIZZLE 3.0
#define DOWNPOUR 20.0
#define WETTING_SECONDS 10.0
#define DRYING_SECONDS 120.0

// Whether it is still being set up, in which case nothing changes gradually.
static bool is_new(const struct scene *scene, uint64_t tick) {
    return tick == 0 || tick == scene->first_tick;
}

static void reset(struct scene *scene, uint64_t tick) {
    const struct scene old = *scene;
    scene_init(scene);
    scene->obstacle_revision = old.obstacle_revision + 1;
    scene->life_revision = old.life_revision + 1;
    scene->first_tick = tick;
    scene->wall = old.wall;
    scene->is_closed = old.is_closed;
    scene->is_on_standby = old.is_on_standby;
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
            items_remove(scene, screen->as.screen.name, &(struct error){0});
        }
    }
    struct command kept = *command;
    command_forget(&kept, "replace");
    scene->wall.given |= kept.given;
    fields_merge(op_specs[OP_WALL].fields, kept.given, &command->as, &scene->wall.as);
}

static void change_look(struct scene *scene, const struct command *command, uint64_t tick) {
    struct look *look = &scene->look;
    double before = fading_read(&scene->fading, scene_brightness(scene), (double)tick);
    const struct look old = *look;
    fields_merge(look_fields, command->given, &command->as, look);
    transition_begin(&scene->transition, &old, look, (double)tick,
                     is_new(scene, tick) ? 0 : at_ticks(look->transition));
    if (command_has(command, "brightness")) {
        // A pond that was saved dark starts dark.
        scene->fading =
            (struct fading){.from = before, .tick = (double)tick, .ticks = tick ? at_ticks(look->fade) : 0};
    }
}

static bool change_settings(struct scene *scene, const struct command *command, struct error *error) {
    struct settings *settings = &scene->settings;
    bool size_given = command_has(command, "size");
    bool grid_given = command_has(command, "grid");
    fields_merge(op_specs[OP_SET].fields, command->given, &command->as, settings);
    settings->has_given_grid |= grid_given;
    struct command *garden = garden_parts_command(scene);
    if (garden && grid_given) {
        garden->as.garden.fit_grid = false;
    }
    return garden && garden->as.garden.fit_grid && size_given
               ? grid_fit_garden(settings, false, error)
               : grid_fit_size(settings, size_given, grid_given, error);
}

static bool put_garden(struct scene *scene, struct command command, struct error *error) {
    struct garden *garden = &command.as.garden;
    const struct command *old = garden_parts_command(scene);
    // It is always saved, since the saved settings always give a grid.
    if (!command_has(&command, "fit_grid")) {
        garden->fit_grid = old ? old->as.garden.fit_grid : !scene->settings.has_given_grid;
        command_give(&command, "fit_grid");
    }
    if (!old || !command.merges || garden->seed != old->as.garden.seed) {
        garden_parts_start_afresh(scene);
    }
    return items_put(scene, &command, 0, error) &&
           (!garden->fit_grid || grid_fit_garden(&scene->settings, true, error));
}

static bool change(struct scene *scene, const struct command *command, uint64_t tick, struct error *error) {
    switch (command->op) {
    case OP_SET:
        return change_settings(scene, command, error);
    case OP_LOOK:
        change_look(scene, command, tick);
        return true;
    case OP_WALL:
        change_wall(scene, command);
        return true;
    case OP_GARDEN:
        return put_garden(scene, *command, error);
    case OP_REMOVE:
        return garden_parts_remove(scene, command->as.remove.name) ||
               items_remove(scene, command->as.remove.name, error);
    case OP_CLEAR:
        if (command->as.clear.what == CLEAR_SCENE) {
            reset(scene, tick);
        }
        return true;
    default:
        garden_parts_give_way(scene, command);
        return items_put(scene, command, tick, error);
    }
}

// Makes a whole item of the keys given, and of the item of that name. Without a name, that is the first of
// its kind.
static bool merge(struct scene *scene, const struct command *command, struct command *whole,
                  struct error *error) {
    const struct field *fields = op_specs[command->op].fields;
    const struct command *old = command_has(command, "name") ? items_find(scene, command_name(command))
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

static void follow_rain(struct scene *scene, uint64_t tick) {
    double rate = 0;
    const struct command *rain;
    for (int cursor = 0; (rain = scene_next(scene, OP_RAIN, &cursor));) {
        rate += rain->as.rain.rate;
    }
    double wetness = clamp((rate - DRIZZLE) / (DOWNPOUR - DRIZZLE), 0, 1);
    if (wetness != scene->wetness) {
        double before = fading_read(&scene->wetting, scene->wetness, (double)tick);
        double seconds = wetness > before ? WETTING_SECONDS : DRYING_SECONDS;
        scene->wetting = (struct fading){before, (double)tick, is_new(scene, tick) ? 0 : at_ticks(seconds)};
        scene->wetness = wetness;
    }
}

bool scene_apply(struct scene *scene, const struct command *command, uint64_t tick, struct error *error) {
    struct stencil stencil;
    struct command whole = *command;
    unsigned obstacle_revision = scene->obstacle_revision;
    bool merges = command->merges || command->op == OP_HOURS;
    if ((merges && !(garden_parts_edit(scene, command, error) && merge(scene, command, &whole, error))) ||
        !change(scene, &whole, tick, error)) {
        return false;
    }
    bool resizes = command->op == OP_SET && (command_has(command, "size") || command_has(command, "grid"));
    bool recomposes = resizes || command->op == OP_GARDEN || command->op == OP_REMOVE ||
                      obstacle_revision != scene->obstacle_revision;
    if ((recomposes && !garden_parts_compose(scene, error)) ||
        !model_stencil(&scene->settings, &stencil, error) || !swell_check(scene, error)) {
        return false;
    }
    scene->change_ticks = is_new(scene, tick) ? 0 : at_ticks(scene->look.transition);
    follow_rain(scene, tick);
    scene_set_clocks(scene, tick);
    return true;
}

void scene_set_closed(struct scene *scene, bool is_closed, uint64_t tick, double ticks) {
    double before = fading_read(&scene->fading, scene_brightness(scene), (double)tick);
    scene->fading = (struct fading){before, (double)tick, ticks};
    scene->is_closed = is_closed;
}

void scene_bring_back(struct scene *earlier, const struct scene *present, uint64_t tick) {
    // Each obstacle and group keeps its own number, so those that both scenes have are left as they are.
    earlier->obstacle_revision = present->obstacle_revision + 1;
    earlier->life_revision = present->life_revision + 1;
    earlier->wave_clock = present->wave_clock;
    earlier->scroll_clock = present->scroll_clock;
    scene_set_clocks(earlier, tick);
    earlier->first_tick = present->first_tick;
    earlier->fading = earlier->wetting = (struct fading){0};
    earlier->transition = (struct transition){0};
    earlier->change_ticks = 0;
    earlier->is_closed = present->is_closed;
    earlier->is_on_standby = present->is_on_standby;
    earlier->wall.as.wall.pattern = present->wall.as.wall.pattern;
    if (command_has(&present->wall, "pattern")) {
        command_give(&earlier->wall, "pattern");
    }
}
