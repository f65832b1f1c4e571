#include "server/life/roster.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "common/mem.h"
#include "server/life/falling.h"
#include "server/life/fish.h"
#include "server/life/floater.h"
#include "server/life/food.h"
#include "server/life/guests.h"
#include "server/life/placing.h"

#define LEAST_SIZE 0.005
#define ROOM_TO_TURN 1.6   // the largest typical size, in the pond's greatest clearance
#define PELLET_SIZE 0.05   // of a typical fish
#define POND_IN_FISH 9.0   // lengths, which gives a fish's size where there is none to go by
#define OWN_BIRTH UINT_MAX // of the groups that are not the scene's
enum {
    // This many leave room for three more: the food, the visitors' koi, and the stream's states.
    MOST_SCENE_GROUPS = MAX_GROUPS - 3
};

static struct own_colour colour_of(const struct command *command, const char *key, const double srgb[3]) {
    return (struct own_colour){
        command_has(command, key),
        {(uint8_t)lround(255 * srgb[0]), (uint8_t)lround(255 * srgb[1]), (uint8_t)lround(255 * srgb[2])}};
}

// All but its size and unit, which wait for the terrain.
static struct group_look look_of(const struct command *command, int *next_picture) {
    const struct group *group = &command->as.group;
    struct group_look look = {.kind = group->kind,
                              .count = group->count,
                              .seed = group->seed,
                              .colour = colour_of(command, "colour", group->colour)};
    if (command->op == OP_FISH) {
        look.kind = BODY_FISH;
        look.colours = group->colours;
        look.patch_colour = colour_of(command, "patch_colour", group->patch_colour);
    } else if (group->kind == BODY_LILY) {
        look.flower_percent = (int)lround(100 * group->flowers);
    } else if (group->kind == BODY_PICTURE) {
        look.picture_slot = (*next_picture)++;
    }
    return look;
}

// The groups that there are to be, and how many of each the scene itself has.
struct roll {
    struct command groups[MAX_GROUPS];
    int staying[MAX_GROUPS];
    int count;
    int floaters; // bodies, in all
};

static bool comes_and_goes(int kind) {
    return kind == BODY_LEAF || kind == BODY_PETAL || kind == BODY_LANTERN;
}

static bool is_same_group(const struct group *a, const struct group *b) {
    return a->birth == b->birth && a->kind == b->kind;
}

static void call_roll(struct roll *roll, const struct scene *scene) {
    for (const struct command *item = scene->items; item < scene->items + scene->item_count; item++) {
        if (item->op == OP_FISH || item->op == OP_FLOATERS) {
            roll->staying[roll->count] = item->as.group.count;
            roll->groups[roll->count++] = *item;
            roll->floaters += item->op == OP_FLOATERS ? item->as.group.count : 0;
        }
    }
}

// Adds those that the scene has lost, as far as the limits allow, so that they can sink in their own time.
static void add_leavers(struct roll *roll, const struct life *life) {
    for (int old = 0; old < life->look.count; old++) {
        const struct group *before = &life->groups[old].as.group;
        int i = 0;
        while (i < roll->count && !is_same_group(&roll->groups[i].as.group, before)) {
            i++;
        }
        int leavers =
            min_int(before->count - (i < roll->count ? roll->staying[i] : 0), MAX_FLOATERS - roll->floaters);
        if (!comes_and_goes(life->look.groups[old].kind) || leavers <= 0 || i >= MOST_SCENE_GROUPS) {
            continue;
        }
        if (i == roll->count) {
            roll->groups[roll->count++] = life->groups[old];
        }
        roll->groups[i].as.group.count = roll->staying[i] + leavers;
        roll->floaters += leavers;
    }
}

static void add_own_group(struct roll *roll, enum op op, const char *name, int count) {
    roll->staying[roll->count] = count;
    struct command *command = &roll->groups[roll->count++];
    *command = command_make(op);
    memcpy(command->as.group.name, name, strlen(name) + 1);
    command->as.group.kind = op == OP_FISH ? BODY_FISH : BODY_FOOD;
    command->as.group.colours = KOI_PAINTED;
    command->as.group.birth = OWN_BIRTH;
    command->as.group.count = count;
}

static void add_own_groups(struct roll *roll, const struct life *life) {
    if (roll->count > MOST_SCENE_GROUPS) {
        return;
    }
    if (life->wants_guests) {
        add_own_group(roll, OP_FISH, "released", MAX_GUESTS);
    }
    if (life->wants_food) {
        add_own_group(roll, OP_FLOATERS, "food", MAX_PELLETS);
    }
}

static bool is_own(const struct life *life, int group) {
    return life->groups[group].as.group.birth == OWN_BIRTH;
}

// Copies those of the group's bodies that have been there before.
static void carry_over(const struct life *life, const struct group *group, struct body *bodies) {
    const struct body *old = life->bodies;
    for (int i = 0; i < life->look.count; i++) {
        const struct group *before = &life->groups[i].as.group;
        int count = min_int(before->count, group->count);
        if (is_same_group(before, group) && count) {
            memcpy(bodies, old, count * sizeof *bodies);
        }
        old += before->count;
    }
}

// Those of its bodies from `staying` on are to leave.
static void enrol_group(struct life *life, int group, int staying, struct body *bodies) {
    const struct group_look *look = &life->look.groups[group];
    if (is_own(life, group) && look->kind == BODY_FISH) {
        life->guest_bodies = bodies;
    } else if (is_own(life, group)) {
        life->around.pellets = bodies;
    }
    for (int index = 0; index < look->count; index++) {
        struct body *body = &bodies[index];
        body->kind = look->kind;
        body->group = group;
        body->index = index;
        if (index >= staying) {
            falling_leave(body, life->arrival_seconds);
            life->has_leavers = true;
        } else if (body->kind != BODY_FISH) {
            body->floater.is_leaving = false;
        }
    }
}

static void take_roll(struct life *life, struct roll *roll, bool carries_over) {
    add_own_groups(roll, life);
    life->count = 0;
    for (int i = 0; i < roll->count; i++) {
        life->count += roll->groups[i].as.group.count;
    }
    struct body *bodies = mem_alloc(life->count + 1, sizeof *bodies);
    for (int i = 0, first = 0; i < roll->count && carries_over; i++) {
        carry_over(life, &roll->groups[i].as.group, bodies + first);
        first += roll->groups[i].as.group.count;
    }
    free(life->bodies);
    life->bodies = bodies;
    life->look.count = roll->count;
    life->has_leavers = false;
    life->guest_bodies = life->around.pellets = NULL;
    for (int i = 0, picture = PICTURE_FLOATER; i < roll->count; i++) {
        life->groups[i] = roll->groups[i];
        life->look.groups[i] = look_of(&roll->groups[i], &picture);
        enrol_group(life, i, roll->staying[i], bodies);
        bodies += life->look.groups[i].count;
    }
    life->unsettled = true;
}

void roster_set_scene(struct life *life, const struct scene *scene) {
    bool resized =
        life->pond_size[0] != scene->settings.size[0] || life->pond_size[1] != scene->settings.size[1];
    if (!resized && life->scene_revision == scene->life_revision) {
        return;
    }
    life->wants_food = food_count(life) > 0;
    life->wants_guests = life->guests.count > 0;
    life->handfuls = life->wants_food ? life->handfuls : 0;
    struct roll roll = {0};
    call_roll(&roll, scene);
    life->arrival_seconds = resized ? 0 : scene->change_ticks / TICK_RATE;
    if (life->arrival_seconds > 0) {
        add_leavers(&roll, life);
    }
    take_roll(life, &roll, !resized);
    memcpy(life->pond_size, scene->settings.size, sizeof life->pond_size);
    life->scene_revision = scene->life_revision;
}

static void want(struct life *life, const struct scene *scene, bool *wish) {
    if (!*wish) {
        *wish = true;
        struct roll roll = {0};
        call_roll(&roll, scene);
        if (life->has_leavers) {
            add_leavers(&roll, life);
        }
        take_roll(life, &roll, true);
    }
}

void roster_want_food(struct life *life, const struct scene *scene) {
    want(life, scene, &life->wants_food);
}

void roster_want_guests(struct life *life, const struct scene *scene) {
    want(life, scene, &life->wants_guests);
}

bool roster_check_room(const struct scene *scene, struct error *error) {
    int groups = 0;
    for (int i = 0; i < scene->item_count; i++) {
        groups += scene->items[i].op == OP_FISH || scene->items[i].op == OP_FLOATERS;
    }
    return groups <= MOST_SCENE_GROUPS ||
           error_set(error, ERROR_LIMIT,
                     "this needs a scene with at most %d groups of fish and floaters: remove some",
                     MOST_SCENE_GROUPS);
}

static void forget_leavers(struct life *life, const struct scene *scene) {
    for (const struct body *body = life->bodies; body < life->bodies + life->count; body++) {
        if (body->kind != BODY_FISH && body->floater.is_leaving && body->size > 0 &&
            !falling_has_left(body)) {
            return;
        }
    }
    struct roll roll = {0};
    call_roll(&roll, scene);
    take_roll(life, &roll, true);
}

// Of the scene's largest, once those have their sizes.
static double typical_fish(const struct life *life) {
    double size = 0;
    for (int i = 0; i < life->look.count; i++) {
        if (life->look.groups[i].kind == BODY_FISH && life->look.groups[i].count && !is_own(life, i)) {
            size = fmax(size, life->look.groups[i].size);
        }
    }
    return size > 0 ? size : fmax(life->pond_size[0], life->pond_size[1]) / POND_IN_FISH;
}

static double wanted_size(const struct life *life, int index) {
    const struct group *group = &life->groups[index].as.group;
    int kind = life->look.groups[index].kind;
    if (is_own(life, index)) {
        return typical_fish(life) * (kind == BODY_FOOD ? PELLET_SIZE : 1);
    }
    return group->size > 0 ? fmax(group->size, LEAST_SIZE) : floater_usual_size(kind);
}

static void give_size(struct group_look *look, double size, const struct clearance *clearance) {
    look->size = (float)fmin(size, ROOM_TO_TURN * clearance->most);
    look->unit = life_track_unit(look, fmax(clearance->size.x, clearance->size.y));
}

// One that has not yet lived a tick starts afresh, so that only the last scene before that tick counts.
static void settle(struct life *life, struct body *body) {
    const struct group_look *look = &life->look.groups[body->group];
    const struct clearance *clearance = &life->around.clearance;
    uint64_t seed = life_body_seed(look, body->index);
    body->size = life_body_size(look, &seed);
    if (body->age) {
        return;
    }
    body->random = ~seed;
    placing_start(body, life);
    if (body->kind != BODY_FISH) {
        bool is_leaving = body->floater.is_leaving; // before it ever came
        floater_start(body);
        falling_start(body, life->groups[body->group].as.group.lifetime,
                      comes_and_goes(body->kind) ? life->arrival_seconds : 0);
        body->floater.is_leaving = is_leaving;
    } else if (body->size > 0) {
        fish_start(body, clearance);
    }
}

static void settle_all(struct life *life) {
    for (int i = 0; i < life->look.count; i++) {
        give_size(&life->look.groups[i], wanted_size(life, i), &life->around.clearance);
    }
    for (int i = 0; i < life->count && !is_own(life, life->bodies[i].group); i++) {
        settle(life, &life->bodies[i]);
    }
    guests_settle(life);
    life->unsettled = life->has_route = false;
    life->revision++;
}

void roster_settle(struct life *life, const struct water *water) {
    if (life->has_leavers) {
        forget_leavers(life, &water->scene);
    }
    if (!life->look.count) {
        clearance_destroy(&life->around.clearance);
    } else if (clearance_follow(&life->around.clearance, &water->terrain)) {
        life->unsettled = life->land_moved = true;
    }
    if (life->unsettled) {
        settle_all(life);
    }
    food_settle(life);
}
