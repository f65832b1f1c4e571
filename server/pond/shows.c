#include "server/pond/shows.h"

#include <stdlib.h>

#include "common/asset.h"
#include "common/log.h"
#include "protocol/hours/notation.h"
#include "protocol/scene/scene_file.h"
#include "server/pond/senders.h"

enum {
    GAP_SECONDS = 120, // a longer one is a restart, a pause or a jump of the clock
    SEARCHED_MINUTES = 366 * DAY_MINUTES,
};

extern const struct asset example_scenes[];

static const char *const garden_files[] = {[SHOW_SUMMER] = "garden-pond.json",
                                           [SHOW_AUTUMN] = "garden-autumn.json",
                                           [SHOW_SPRING] = "garden-spring.json",
                                           [SHOW_NIGHT] = "garden-night.json"};

// A garden that is there keeps its water and its invitation, which may have been set for the room.
static void play(struct pond *pond, const struct batch *script, bool keeps_water) {
    struct sender *sender = senders_create_detached();
    sender->has_scripted_step = true;
    for (const struct batch_entry *entry = script->entries; entry < script->entries + script->count;
         entry++) {
        const struct command *command = &entry->command;
        if (pond->schedule.count >= MAX_SCHEDULED ||
            pond->schedule.bytes + schedule_weight(command) > MAX_SCHEDULED_BYTES) {
            log_error("too many timed commands are waiting, so a show is cut short");
            break;
        }
        if (!keeps_water || (command->op != OP_SET && command->op != OP_INVITE)) {
            schedule_add(&pond->schedule, pond_due_tick(entry->timing, pond->water.tick), sender, command,
                         false);
        }
    }
    senders_release(pond, sender);
}

static void play_garden(struct pond *pond, enum show_garden garden) {
    const struct asset *file = asset_find(example_scenes, garden_files[garden]);
    struct batch script = {0};
    if (scene_file_parse(file->data, file->size, &script, &(struct error){0})) {
        play(pond, &script, pond->water.scene.settings.garden_scale > 0);
    }
    batch_destroy(&script);
}

// The last minute that it has from `first` to `last`, or else 0.
static int64_t find_last_time(const struct show *show, int64_t first, int64_t last) {
    struct timetable table;
    notation_read(&table, NOTATION_MOMENTS, show->when->data, show->when->size, &(struct error){0});
    for (int64_t minute = last; minute >= first; minute--) {
        if (timetable_has(&table, minute)) {
            return minute;
        }
    }
    return 0;
}

static void play_due(struct pond *pond, int64_t first, int64_t last) {
    const struct command *item;
    for (int cursor = 0; (item = scene_next(&pond->water.scene, OP_SHOW, &cursor));) {
        const struct show *show = &item->as.show;
        if (!find_last_time(show, first, last)) {
            continue;
        }
        if (show->garden != SHOW_NO_GARDEN) {
            play_garden(pond, show->garden);
        }
        if (show->script) {
            play(pond, &script_of(show->script)->batch, false);
        }
    }
}

static void catch_up(struct pond *pond, int64_t minute) {
    int64_t latest = minute - SEARCHED_MINUTES;
    enum show_garden garden = SHOW_NO_GARDEN;
    const struct command *item;
    for (int cursor = 0; (item = scene_next(&pond->water.scene, OP_SHOW, &cursor));) {
        const struct show *show = &item->as.show;
        int64_t due = show->garden == SHOW_NO_GARDEN ? 0 : find_last_time(show, latest, minute);
        if (due) {
            latest = due;
            garden = show->garden;
        }
    }
    if (garden != SHOW_NO_GARDEN) {
        play_garden(pond, garden);
    }
}

void shows_follow(struct pond *pond, time_t now) {
    const struct zone *zone = pond->opening.zone;
    struct shown_times *shown = &pond->shown;
    const int offset = zone_offset(zone, now);
    const int64_t minute = (now + offset) / 60;
    if (llabs(now - shown->time) > GAP_SECONDS) {
        catch_up(pond, minute);
        shown->minute = minute;
    } else if (zone_offset(zone, shown->time) != shown->offset) { // another zone has been chosen
        shown->minute = minute;
    } else if (minute > shown->minute) { // so an hour that comes twice has its shows once
        play_due(pond, shown->minute + 1, minute);
        shown->minute = minute;
    }
    shown->time = now;
    shown->offset = offset;
}
