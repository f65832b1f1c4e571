#include "server/life/roster.h"

#include <stdlib.h>
#include <string.h>

#include "common/mem.h"
#include "server/life/fish.h"
#include "server/life/floater.h"
#include "server/life/placing.h"

#define LEAST_SIZE 0.005
#define ROOM_TO_TURN 1.6 // the largest typical size, in the pond's greatest clearance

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
        look.style = group->colours;
        look.patch_colour = colour_of(command, "patch_colour", group->patch_colour);
    } else if (group->kind == BODY_LILY) {
        look.style = (int)lround(100 * group->flowers);
    } else if (group->kind == BODY_PICTURE) {
        look.style = (*next_picture)++;
    }
    return look;
}

// Copies those of the group's bodies that have been there before.
static void carry_over(const struct life *life, const struct command *command, struct body *bodies) {
    const struct body *old = life->bodies;
    for (int i = 0; i < life->look.count; old += life->look.groups[i++].count) {
        const struct group *before = &life->groups[i].as.group;
        int count = min_int(before->count, command->as.group.count);
        if (before->birth == command->as.group.birth && before->kind == command->as.group.kind && count) {
            memcpy(bodies, old, count * sizeof *bodies);
        }
    }
}

void roster_set_scene(struct life *life, const struct scene *scene) {
    bool resized =
        life->pond_size[0] != scene->settings.size[0] || life->pond_size[1] != scene->settings.size[1];
    if (!resized && life->scene_revision == scene->life_revision) {
        return;
    }
    const struct command *commands[MAX_GROUPS];
    int groups = 0;
    int count = 0;
    for (const struct command *item = scene->items; item < scene->items + scene->item_count; item++) {
        if (item->op == OP_FISH || item->op == OP_FLOATERS) {
            commands[groups++] = item;
            count += item->as.group.count;
        }
    }
    struct body *bodies = mem_alloc(count + 1, sizeof *bodies);
    for (int i = 0, first = 0; i < groups && !resized; first += commands[i++]->as.group.count) {
        carry_over(life, commands[i], bodies + first);
    }
    free(life->bodies);
    life->bodies = bodies;
    life->count = count;
    life->look.count = groups;
    for (int i = 0, picture = PICTURE_FLOATER; i < groups; i++) {
        life->groups[i] = *commands[i];
        life->look.groups[i] = look_of(commands[i], &picture);
        for (int index = 0; index < commands[i]->as.group.count; index++, bodies++) {
            bodies->kind = life->look.groups[i].kind;
            bodies->group = i;
            bodies->index = index;
        }
    }
    memcpy(life->pond_size, scene->settings.size, sizeof life->pond_size);
    life->scene_revision = scene->life_revision;
    life->unsettled = true;
}

static void give_size(struct group_look *look, const struct group *group, const struct clearance *clearance) {
    double size = group->size > 0 ? fmax(group->size, LEAST_SIZE) : floater_usual_size(look->kind);
    look->size = (float)fmin(size, ROOM_TO_TURN * clearance->most);
    look->unit = life_track_unit(look, fmax(clearance->size.x, clearance->size.y));
}

// One that has not yet lived a tick starts afresh, so that only the last scene before that tick counts.
static void settle(struct life *life, struct body *body) {
    const struct command *command = &life->groups[body->group];
    const struct group *group = &command->as.group;
    const struct group_look *look = &life->look.groups[body->group];
    const struct clearance *clearance = &life->around.clearance;
    uint64_t seed = life_body_seed(look, body->index);
    body->size = life_body_size(look, &seed);
    if (body->age) {
        return;
    }
    body->random = ~seed;
    if (command->op == OP_FLOATERS && command_has(command, "x")) {
        // Within a tight spread, it keeps clear only of its own group, so that one alone is just where it is
        // put.
        placing_put(body, clearance, life_in_metres(life, (const double[]){group->x, group->y}),
                    group->spread, body - body->index, body->index);
    } else {
        placing_put(body, clearance, (struct vec){0}, INFINITY, life->bodies, (int)(body - life->bodies));
    }
    if (body->kind != BODY_FISH) {
        floater_start(body);
    } else if (body->size > 0) {
        fish_start(body, clearance);
    }
}

void roster_settle(struct life *life, const struct water *water) {
    if (!life->look.count) {
        clearance_destroy(&life->around.clearance);
    } else if (clearance_follow(&life->around.clearance, &water->terrain)) {
        life->unsettled = life->land_moved = true;
    }
    if (!life->unsettled) {
        return;
    }
    for (int i = 0; i < life->look.count; i++) {
        give_size(&life->look.groups[i], &life->groups[i].as.group, &life->around.clearance);
    }
    for (int i = 0; i < life->count; i++) {
        settle(life, &life->bodies[i]);
    }
    life->unsettled = life->has_route = false;
    life->revision++;
}
