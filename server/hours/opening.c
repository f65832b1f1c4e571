#include "server/hours/opening.h"

#include "protocol/hours/notation.h"

enum {
    MINUTE = 60,
    DAY = DAY_MINUTES * MINUTE,
    SEARCHED_DAYS = 370,
};

static void take_hours(struct opening *opening, const struct command *command) {
    const struct hours *hours = &command->as.hours;
    opening_destroy(opening);
    opening->hours = *command;
    fields_retain(op_specs[OP_HOURS].fields, hours);
    // A dry run has checked both, but the zone's file may have gone since.
    struct error error;
    opening->zone = zone_open(hours->zone, &error);
    opening->zone = opening->zone ? opening->zone : zone_open(NULL, &error);
    if (hours->open) {
        notation_read(&opening->table, NOTATION_SPANS, hours->open->data, hours->open->size, &error);
    }
    opening->worked_out = 0;
}

static bool is_open_at(struct opening *opening, time_t time, int offset) {
    const struct hours *hours = &opening->hours.as.hours;
    if (hours->now != BY_HAND_AUTO && (hours->until == 0 || (double)time < hours->until)) {
        return hours->now == BY_HAND_OPEN;
    }
    return !hours->open || timetable_has(&opening->table, (time + offset) / MINUTE);
}

static time_t find_change(struct opening *opening, time_t now) {
    const struct zone *zone = opening->zone;
    const bool is_open = is_open_at(opening, now, zone_offset(zone, now));
    if (!opening->hours.as.hours.open && opening->hours.as.hours.until == 0) {
        return 0;
    }
    time_t time = now - now % MINUTE + MINUTE;
    for (int day = 0; day < SEARCHED_DAYS; day++) {
        // Asking the zone is slow, so that is done for each minute only on a day when the clocks change.
        const int offset = zone_offset(zone, time);
        const bool is_steady = zone_offset(zone, time + DAY) == offset;
        for (const time_t end = time + DAY; time < end; time += MINUTE) {
            if (is_open_at(opening, time, is_steady ? offset : zone_offset(zone, time)) != is_open) {
                return time;
            }
        }
    }
    return 0;
}

void opening_follow(struct opening *opening, const struct scene *scene, time_t now) {
    const struct command hours = scene_hours(scene);
    if (!opening->zone || !command_is_same(&hours, &opening->hours)) {
        take_hours(opening, &hours);
    }
    const bool is_open = is_open_at(opening, now, zone_offset(opening->zone, now));
    const time_t good_until = opening->changes_at ? opening->changes_at : opening->worked_out + DAY;
    if (!opening->worked_out || now < opening->worked_out || now >= good_until ||
        is_open != opening->is_open) {
        opening->is_open = is_open;
        opening->changes_at = find_change(opening, now);
        opening->worked_out = now;
    }
}

void opening_settle_hand(struct command *hours, const struct command *given, time_t now) {
    bool is_by_hand = command_has(given, "now");
    if (command_has(given, "until") ||
        !(is_by_hand || command_has(given, "open") || command_has(given, "zone"))) {
        return;
    }
    struct hours *values = &hours->as.hours;
    values->now = BY_HAND_AUTO;
    values->until = 0;
    command_forget(hours, "now");
    command_forget(hours, "until");
    if (is_by_hand && given->as.hours.now != BY_HAND_AUTO) {
        struct opening by_clock = {0};
        take_hours(&by_clock, hours);
        values->until = (double)find_change(&by_clock, now);
        values->now = given->as.hours.now;
        command_give(hours, "now");
        command_give(hours, "until");
        opening_destroy(&by_clock);
    }
}

void opening_destroy(struct opening *opening) {
    fields_release(op_specs[OP_HOURS].fields, &opening->hours.as);
    zone_close(opening->zone);
}
