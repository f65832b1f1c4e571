// All that commands have set up: the water's settings, what stands in it, and its look.
// Copy one freely, but call scene_retain on a copy that outlives the commands which made it.
#pragma once

#include "protocol/commands/batch.h"
#include "protocol/notes/wall.h"

enum {
    MAX_SOURCES = 32,
    MAX_RAINS = 4,
    MAX_OBSTACLES = 128,
    MAX_MASKS = 4, // among the obstacles
    MAX_TRACKERS = 16,
    SCENE_MAX_ITEMS = MAX_WAVES + MAX_SOURCES + MAX_RAINS + MAX_OBSTACLES + MAX_TRACKERS + WALL_MAX_SCREENS,
};

struct scene {
    struct settings settings;
    struct look look;
    struct command wall;                   // all `wall` commands in one
    struct command items[SCENE_MAX_ITEMS]; // each as the command that would make it again, with its name
    int item_count;
    unsigned obstacle_revision; // rises when any changes
    struct paced_clock wave_clock, scroll_clock;
};

void scene_init(struct scene *scene);
void scene_retain(const struct scene *scene);
void scene_release(const struct scene *scene);
// For commands with the trait OP_IN_SCENE. After a refusal the scene is half-changed, so try on a copy.
bool scene_apply(struct scene *scene, const struct command *command, uint64_t tick, struct error *error);

// Finds the items of one kind in turn: start `*cursor` at 0. Returns NULL after the last.
const struct command *scene_next(const struct scene *scene, enum op op, int *cursor);
void scene_shading(const struct scene *scene, struct shading *shading);
// The commands that would make this scene, as a JSON array of what `write` makes of each.
cJSON *scene_commands(const struct scene *scene, cJSON *(*write)(const struct command *command));
