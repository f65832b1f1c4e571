#include "protocol/scene/scene.h"

#include "protocol/pictures/picture.h"
#include <string.h>

// Bump-map widths a second at a `bump_speed` of 1.
#define SCROLL_RATE 0.03

void scene_set_clocks(struct scene *scene, uint64_t tick) {
    paced_clock_set_rate(&scene->wave_clock, scene->settings.wave_speed, (double)tick, TICK_RATE);
    paced_clock_set_rate(&scene->scroll_clock, SCROLL_RATE * scene->look.bump_speed, (double)tick, TICK_RATE);
}

void scene_init(struct scene *scene) {
    *scene = (struct scene){
        .settings = command_make(OP_SET).as.set,
        .look = command_make(OP_LOOK).as.look,
        .wall = command_make(OP_WALL),
        .wave_clock = {.rate = 1},
    };
    scene_set_clocks(scene, 0);
}

static void each_part(const struct scene *scene, void (*visit)(const struct field *, const void *)) {
    visit(look_fields, &scene->look);
    for (int i = 0; i < scene->item_count; i++) {
        visit(op_specs[scene->items[i].op].fields, &scene->items[i].as);
    }
}

void scene_retain(const struct scene *scene) {
    each_part(scene, fields_retain);
}

void scene_release(const struct scene *scene) {
    each_part(scene, fields_release);
}

const struct command *scene_next(const struct scene *scene, enum op op, int *cursor) {
    while (*cursor < scene->item_count) {
        const struct command *command = &scene->items[(*cursor)++];
        if (command->op == op) {
            return command;
        }
    }
    return NULL;
}

struct visitors scene_visitors(const struct scene *scene) {
    const struct command *command = scene_next(scene, OP_VISITORS, &(int){0});
    struct visitors visitors = command ? command->as.visitors : command_make(OP_VISITORS).as.visitors;
    if (visitors.koi == KOI_RULE_SCENE) {
        visitors.koi = scene->settings.visitor_koi ? KOI_RULE_AT_ONCE : KOI_RULE_OFF;
    }
    return visitors;
}

struct command scene_hours(const struct scene *scene) {
    const struct command *command = scene_next(scene, OP_HOURS, &(int){0});
    return command ? *command : command_make(OP_HOURS);
}

double scene_brightness(const struct scene *scene) {
    return scene->is_closed ? 0 : scene->look.brightness;
}

const struct blob *scene_picture(const struct scene *scene, enum picture_slot slot) {
    if (slot < PICTURE_FLOATER) {
        return slot == PICTURE_FLOOR ? scene->look.floor_picture : scene->look.sky_picture;
    }
    enum picture_slot next = PICTURE_FLOATER;
    const struct command *command;
    for (int cursor = 0; (command = scene_next(scene, OP_FLOATERS, &cursor));) {
        if (command->as.group.picture && next++ == slot) {
            return command->as.group.picture;
        }
    }
    return NULL;
}

// A garden's look is written for life size on the default pond.
static void fit_to_garden(struct look *look, const struct settings *settings) {
    double scale = settings->garden_scale;
    if (scale > 0) {
        look->floor_depth *= scale;
        look->clarity *= scale;
        look->bump_repeat *= settings->size[0] / (GARDEN_SPAN * scale);
        fields_clamp(look_fields, look);
    }
}

void scene_shading(const struct scene *scene, struct shading *shading) {
    *shading = (struct shading){.look = scene->look,
                                .wave_clock = scene->wave_clock,
                                .scroll_clock = scene->scroll_clock,
                                .fading = scene->fading,
                                .transition = scene->transition,
                                .garden_scale = scene->settings.garden_scale,
                                .wetness = scene->wetness,
                                .wetting = scene->wetting,
                                .wave_height = scene->settings.wave_height};
    shading->look.brightness = scene_brightness(scene);
    shading->is_on_standby = scene->is_on_standby;
    fit_to_garden(&shading->look, &scene->settings);
    fit_to_garden(&shading->transition.from, &scene->settings);
    for (int slot = 0; slot < PICTURE_COUNT; slot++) {
        const struct blob *picture = scene_picture(scene, slot);
        shading->picture_ids[slot] = picture ? picture_of(picture)->id : 0;
    }
    const struct command *command;
    for (int cursor = 0; (command = scene_next(scene, OP_WAVE, &cursor));) {
        if (command->as.wave.bump) {
            shading->bumps[shading->bump_count++] = command->as.wave;
        }
    }
}

// The command that makes the user's changes to a part again. It has no keys if there are none.
static struct command changes_to(const struct scene *scene, int part) {
    struct command command = command_make(OP_REMOVE);
    composer_name(part, command.as.remove.name);
    if (scene->parts[part].is_removed) {
        command_give(&command, "name");
    }
    for (int i = 0; scene->parts[part].edits && i < scene->item_count; i++) {
        if (strcmp(command_name(&scene->items[i]), command.as.remove.name) == 0) {
            command = scene->items[i];
            command.given = scene->parts[part].edits;
            command.merges = true;
            break;
        }
    }
    return command;
}

bool scene_next_command(const struct scene *scene, bool with_parts, int *cursor, struct command *command) {
    enum {
        SETTINGS,
        LOOK,
        WALL,
        FIRST_ITEM
    };
    const int place = (*cursor)++;
    const int part = place - FIRST_ITEM - scene->item_count;
    if (place == SETTINGS) {
        *command = (struct command){OP_SET, UINT64_MAX, .as.set = scene->settings};
    } else if (place == LOOK) {
        *command = (struct command){OP_LOOK, UINT64_MAX, .as.look = scene->look};
    } else if (place == WALL) {
        *command = scene->wall;
    } else if (part < 0) {
        *command = scene->items[place - FIRST_ITEM];
        command->given = command->is_part && !with_parts ? 0 : command->given;
    } else if (part < GARDEN_PARTS && !with_parts) {
        *command = changes_to(scene, part);
    } else {
        return false;
    }
    return true;
}
