// All that commands have set up: the water's settings, what stands in it, and its look.
// Copy one freely, but call scene_retain on a copy that outlives the commands which made it.
#pragma once

#include "protocol/commands/batch.h"
#include "protocol/garden/composer.h"
#include "protocol/notes/wall.h"

enum {
    MAX_SOURCES = 32,
    MAX_RAINS = 4,
    MAX_OBSTACLES = 128,
    MAX_MASKS = 4, // among the obstacles
    MAX_TRACKERS = 16,
    MAX_INVITES = 1,
    MAX_MAPS = 128,
    MAX_GARDENS = 1,
    MAX_VISITORS = 1, // of that command
    MAX_HOURS = 1,    // likewise
    MAX_SHOWS = 16,
    SCENE_MAX_ITEMS = MAX_WAVES + MAX_SOURCES + MAX_RAINS + MAX_OBSTACLES + MAX_TRACKERS + WALL_MAX_SCREENS +
                      MAX_GROUPS + MAX_INVITES + MAX_MAPS + MAX_GARDENS + MAX_VISITORS + MAX_HOURS +
                      MAX_SHOWS,
};

// What the user has done to one of the garden's parts.
struct part_changes {
    field_set edits; // the keys that were merged into it
    bool is_removed;
};

struct scene {
    struct settings settings;
    struct look look;
    struct command wall;        // all `wall` commands in one
    unsigned obstacle_revision; // rises when any changes
    unsigned life_revision;     // likewise for fish and floaters
    struct paced_clock wave_clock, scroll_clock;
    struct part_changes parts[GARDEN_PARTS];
    uint64_t first_tick; // at which it was last cleared
    struct fading fading;
    struct transition transition;
    double change_ticks; // over which leaves, petals and lanterns come and go
    double wetness;      // that the rain brings the land to, from 0 to 1
    struct fading wetting;
    bool is_closed, is_on_standby; // by its `hours`, as the server last looked
    int item_count;
    // Each as the command that would make it again, with its name. They come last, so that a copy may leave
    // out those not in use.
    struct command items[SCENE_MAX_ITEMS];
};

void scene_init(struct scene *scene);
// Makes the clocks run at the rates that the settings and the look give, from this tick on.
void scene_set_clocks(struct scene *scene, uint64_t tick);
void scene_retain(const struct scene *scene);
void scene_release(const struct scene *scene);

// Finds the items of one kind in turn: start `*cursor` at 0. Returns NULL after the last.
const struct command *scene_next(const struct scene *scene, enum op op, int *cursor);
// Its `visitors`, or else that command's defaults. The rule for koi is never KOI_RULE_SCENE.
struct visitors scene_visitors(const struct scene *scene);
// Its `hours`, or else that command's defaults.
struct command scene_hours(const struct scene *scene);
// The look's, or 0 while it is closed.
double scene_brightness(const struct scene *scene);
// NULL if it has none there.
const struct blob *scene_picture(const struct scene *scene, enum picture_slot slot);
void scene_shading(const struct scene *scene, struct shading *shading);
// Gives the commands that would make this scene in turn: start `*cursor` at 0. Pass over one with no keys.
// `with_parts` gives the garden's parts themselves, and not the user's changes to them.
bool scene_next_command(const struct scene *scene, bool with_parts, int *cursor, struct command *command);
