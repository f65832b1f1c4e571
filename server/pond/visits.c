#include "server/pond/visits.h"

#include <stdio.h>
#include <string.h>

#include "common/mem.h"
#include "server/pond/day.h"
#include "server/pond/releases.h"

// Given out in turn. They are light enough to show on dark water, and each is far from the one before.
static const uint32_t colours[] = {0xff6fa5, 0x4fd8ff, 0xffd23f, 0xb48cff, 0x6bf0a0,
                                   0xff8a4c, 0x6f9bff, 0xd4f55a, 0xff7df0, 0x45f0e0};

static void arrive(struct pond *pond, struct sender *sender, const struct command *command) {
    const struct visit *visit = &command->as.visit;
    visits_end(pond, sender);
    sender->is_here = visit->here && sender->lasting;
    pond->phones += sender->is_here;
    if (command_has(command, "colour")) {
        memcpy(sender->colour, visit->colour, sizeof sender->colour);
        sender->has_colour = true;
    } else if (sender->is_here && !sender->has_colour) {
        uint32_t srgb = colours[pond->colours_given++ % COUNT_OF(colours)];
        pond_count_use(pond, USAGE_PHONES); // one that comes back brings its colour
        for (int i = 0; i < 3; i++) {
            sender->colour[i] = (srgb >> (16 - 8 * i) & 255) / 255.0;
        }
        sender->has_colour = true;
    }
}

// These keys of a command, as it would be saved.
static void add_keys(cJSON *object, struct command command, const char *const *keys) {
    command.given = 0;
    for (; *keys; keys++) {
        command_give(&command, *keys);
    }
    fields_write(op_specs[command.op].fields, command.given, &command.as, object);
}

static bool has_fish(const struct pond *pond) {
    const struct command *command;
    for (int cursor = 0; (command = scene_next(&pond->water.scene, OP_FISH, &cursor));) {
        if (command->as.group.count) {
            return true;
        }
    }
    return pond->life.guests.count > 0;
}

void visits_answer(struct pond *pond, struct job *job, const struct command *command) {
    const struct scene *scene = &pond->water.scene;
    struct sender *sender = job->sender;
    arrive(pond, sender, command);
    cJSON *answer = cJSON_CreateObject();
    cJSON_AddNumberToObject(answer, "people", visits_count_people(pond));
    add_keys(answer, (struct command){OP_VISITORS, .as.visitors = scene_visitors(scene)},
             (const char *const[]){"title", "welcome", "feeding", "koi", NULL});
    add_keys(answer, (struct command){OP_SET, .as.set = scene->settings},
             (const char *const[]){"size", NULL});
    if (sender->has_colour && scene->settings.touch_colours) {
        struct command coloured = command_make(OP_VISIT);
        memcpy(coloured.as.visit.colour, sender->colour, sizeof sender->colour);
        add_keys(answer, coloured, (const char *const[]){"colour", NULL});
    }
    day_describe(pond, answer);
    cJSON_AddBoolToObject(answer, "may_touch", job->batch.role <= ROLE_TOUCH);
    cJSON_AddBoolToObject(answer, "has_fish", has_fish(pond));
    cJSON *palette = cJSON_AddArrayToObject(answer, "palette");
    for (int i = 0; i < MARKINGS_COLOURS; i++) {
        char text[16];
        snprintf(text, sizeof text, "#%06x", markings_palette[i]);
        cJSON_AddItemToArray(palette, cJSON_CreateString(text));
    }
    const struct guest *own = guests_find_by_key(&pond->life.guests, command->as.visit.key);
    if (own) {
        cJSON_AddItemToObject(answer, "own", releases_describe(own));
    }
    job_add_to_reply(job, "visit", answer);
}

void visits_end(struct pond *pond, struct sender *sender) {
    pond->phones -= sender->is_here;
    sender->is_here = false;
}

int visits_count_people(const struct pond *pond) {
    int people = pond->phones;
    for (int i = 0; i < pond->wakes.count; i++) {
        people += pond->wakes.all[i].is_person;
    }
    return people;
}

void visits_give_colour(const struct sender *sender, struct command *command) {
    if (sender->has_colour && !command_has(command, "colour")) {
        memcpy(command->op == OP_TOUCH ? command->as.touch.colour : command->as.feed.colour, sender->colour,
               sizeof sender->colour);
        command_give(command, "colour");
    }
}

void visits_show_halo(struct pond *pond, const struct command *command, const double at[2], bool trails) {
    if (!command_has(command, "colour") || !pond->water.scene.settings.touch_colours) {
        return;
    }
    const double *colour = command->op == OP_TOUCH ? command->as.touch.colour : command->as.feed.colour;
    struct halo halo = {.tick = (uint32_t)pond->water.tick, .x = at[0], .y = at[1]};
    for (int i = 0; i < 3; i++) {
        halo.srgb[i] = (uint8_t)lround(255 * colour[i]);
    }
    visitor_cards_add_halo(&pond->feeds.cards, &halo, trails);
}
