#include "protocol/scene/garden_parts.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/scene/items.h"
#include "protocol/scene/obstacle.h"

struct command *garden_parts_command(struct scene *scene) {
    int cursor = 0;
    return scene_next(scene, OP_GARDEN, &cursor) ? &scene->items[cursor - 1] : NULL;
}

static struct command *find_item(struct scene *scene, int part) {
    char name[NAME_MAX_BYTES + 1];
    composer_name(part, name);
    return items_find(scene, name);
}

// Unless the item of that name is the user's own.
static void take_out(struct scene *scene, int part) {
    struct command *item = find_item(scene, part);
    if (item && item->is_part) {
        items_remove(scene, command_name(item), &(struct error){0});
    }
}

// The user's floor plan. A round rock is none, or placing one would move the garden's own.
static int find_plan(const struct scene *scene, struct obstacle plan[MAX_OBSTACLES]) {
    int count = 0;
    const struct command *item;
    for (int cursor = 0; (item = scene_next(scene, OP_OBSTACLE, &cursor));) {
        const struct obstacle *obstacle = &item->as.obstacle;
        bool is_rock =
            (obstacle->shape == SHAPE_CIRCLE || obstacle->shape == SHAPE_STONE) && !obstacle->invert;
        if (!item->is_part && !is_rock && obstacle->speed_factor == 0) {
            plan[count++] = obstacle_with_size(item, &scene->settings);
        }
    }
    return count;
}

static bool put_part(struct scene *scene, int part, struct command made, struct error *error) {
    const struct command *old = find_item(scene, part);
    made.is_part = true;
    if (!old) {
        return items_put(scene, &made, 0, error);
    }
    fields_merge(op_specs[made.op].fields, scene->parts[part].edits, &old->as, &made.as);
    made.given |= scene->parts[part].edits;
    if (command_is_same(old, &made)) {
        return true;
    }
    const struct group *before = &old->as.group;
    struct group *group = &made.as.group;
    if ((made.op == OP_FISH || made.op == OP_FLOATERS) && group->seed == before->seed &&
        group->x == before->x && group->y == before->y) {
        group->birth = before->birth; // so that they live on
    }
    return items_put(scene, &made, 0, error);
}

// Life follows the order of the items, so the parts come just after the garden, as when it is loaded.
static void put_in_order(struct scene *scene) {
    for (int part = GARDEN_PARTS - 1; part >= 0; part--) {
        struct command *item = find_item(scene, part);
        if (item && item->is_part) {
            struct command *first = garden_parts_command(scene) + 1;
            const struct command moved = *item;
            memmove(first + 1, first, (item - first) * sizeof *item);
            *first = moved;
        }
    }
}

bool garden_parts_compose(struct scene *scene, struct error *error) {
    struct settings *settings = &scene->settings;
    const struct command *garden = garden_parts_command(scene);
    if (!garden) {
        for (int part = 0; settings->garden_scale > 0 && part < GARDEN_PARTS; part++) {
            take_out(scene, part);
        }
        settings->garden_scale = 0;
        garden_parts_start_afresh(scene);
        return true;
    }
    struct obstacle plan[MAX_OBSTACLES];
    int count = find_plan(scene, plan);
    struct composition *made =
        composer_compose(&garden->as.garden, (struct vec){settings->size[0], settings->size[1]}, plan, count);
    settings->garden_scale = made->scale;
    bool ok = true;
    for (int part = 0; ok && part < GARDEN_PARTS; part++) {
        const struct command *item = find_item(scene, part);
        if (scene->parts[part].is_removed || (item && !item->is_part)) {
            continue;
        }
        if (made->wanted[part] || scene->parts[part].edits) {
            ok = put_part(scene, part, made->parts[part], error) ||
                 error_at(error, "the garden's \"%s\"", command_name(&made->parts[part]));
        } else {
            take_out(scene, part);
        }
    }
    free(made);
    put_in_order(scene);
    return ok;
}

void garden_parts_start_afresh(struct scene *scene) {
    memset(scene->parts, 0, sizeof scene->parts);
}

// The part of that name, or -1.
static int find_part(struct scene *scene, const char *name) {
    return garden_parts_command(scene) ? composer_find(name) : -1;
}

bool garden_parts_edit(struct scene *scene, const struct command *command, struct error *error) {
    const struct command *named =
        command_has(command, "name") ? command : scene_next(scene, command->op, &(int){0});
    int part = named ? find_part(scene, command_name(named)) : -1;
    if (part < 0 || scene->parts[part].is_removed || composer_op(part) != command->op) {
        return true;
    }
    const struct command *item = find_item(scene, part);
    if (item && !item->is_part) {
        return true;
    }
    struct command edit = *command;
    command_give(&edit, "name");
    scene->parts[part].edits |= edit.given;
    return item || garden_parts_compose(scene, error); // which now has a call for it
}

void garden_parts_give_way(struct scene *scene, const struct command *command) {
    int part =
        command_has(command, "name") && !command->is_part ? find_part(scene, command_name(command)) : -1;
    if (part >= 0) {
        take_out(scene, part);
        scene->parts[part] = (struct part_changes){0};
    }
}

bool garden_parts_remove(struct scene *scene, const char *name) {
    int part = find_part(scene, name);
    if (part < 0 || scene->parts[part].is_removed) {
        return false;
    }
    scene->parts[part] = (struct part_changes){.is_removed = true};
    items_remove(scene, name, &(struct error){0});
    return true;
}
