#include "server/pond/apply.h"

#include "common/clock.h"
#include "protocol/scene/items.h"
#include "protocol/scene/scene_change.h"
#include "protocol/scene/touch_size.h"
#include "server/life/food.h"
#include "server/life/roster.h"
#include "server/pond/releases.h"
#include "server/pond/senders.h"
#include "server/pond/undo.h"
#include "server/pond/visits.h"
#include "server/process/heartbeat.h"

// Changes wait for the next update and are then carried out together. Where that could differ from
// carrying them out in turn, the update comes first: the heights must not depend on when updates fall,
// or a recording would not play back the same.
static bool must_update_first(const struct water *water, const struct command *command) {
    bool has_garden = water->scene.settings.garden_scale > 0; // whose rocks make way for a new obstacle
    bool may_undo =
        command->op == OP_SET || command->op == OP_REMOVE || command->op == OP_GARDEN ||
        (command->op == OP_OBSTACLE && (command_has(command, "name") || command->merges || has_garden));
    return water_dents_waiting(water) ||
           (may_undo && water->pending.scene && !water->resting && !water->pending.flattened);
}

static bool change_scene(struct pond *pond, const struct command *command, double time, struct error *error) {
    heartbeat_beat();
    struct scene scene = pond->water.scene;
    if (!scene_apply(&scene, command, pond->water.tick, error)) {
        return false;
    }
    if (must_update_first(&pond->water, command)) {
        pond_update(pond, false, time);
    }
    // A new invitation starts its wait, and one that is removed stops.
    if (command->op == OP_INVITE || !scene_next(&scene, OP_INVITE, &(int){0})) {
        pond_end_invitation(pond);
    }
    if (command->op == OP_HOURS) {
        const struct command hours = scene_hours(&scene);
        opening_settle_hand(items_find(&scene, hours.as.hours.name), command, clock_calendar());
    }
    pond_set_scene(pond, &scene);
    return true;
}

static bool clear(struct pond *pond, const struct command *command, double time, struct error *error) {
    strokes_clear(&pond->strokes);
    wakes_clear(&pond->wakes);
    life_lure(&pond->life, &(struct lure){0});
    water_flatten(&pond->water);
    if (command->as.clear.what == CLEAR_SCHEDULE) {
        senders_forget(pond, NULL);
    }
    return command->as.clear.what != CLEAR_SCENE || change_scene(pond, command, time, error);
}

static bool begin_stroke(struct pond *pond, const struct stroke *stroke, struct error *error) {
    if (stroke->duration > 0 && !strokes_fit(pond->strokes.count + 1, false, error)) {
        return false;
    }
    strokes_begin(&pond->strokes, stroke, &pond->water);
    int splashes = stroke->duration > 0 ? 1 : blob_point_count(stroke->points);
    for (int i = 0; stroke->body == TOUCH_FINGER && i < splashes; i++) {
        life_splash(&pond->life, blob_point(stroke->points, i), stroke->radius);
    }
    return true;
}

// For `drop`, `stroke`, `lure` and `feed`.
static bool disturb(struct pond *pond, const struct command *command, struct error *error) {
    const struct drop *drop = &command->as.drop;
    if (command->op == OP_DROP) {
        const double at[2] = {drop->x, drop->y};
        water_drop(&pond->water, at, drop->radius, drop->depth);
        life_splash(&pond->life, at, drop->radius);
    } else if (command->op == OP_LURE) {
        life_lure(&pond->life, &command->as.lure);
    } else if (command->op == OP_FEED) {
        const double at[2] = {command->as.feed.x, command->as.feed.y};
        roster_want_food(&pond->life, &pond->water.scene);
        food_throw(&pond->life, at, command->as.feed.count);
        visits_show_halo(pond, command, at, false);
    }
    return command->op != OP_STROKE || begin_stroke(pond, &command->as.stroke, error);
}

void apply_invitation(struct pond *pond) {
    if (pond->wakes.count) { // a finger is still down
        pond_end_invitation(pond);
        return;
    }
    invitation_advance(&pond->invitation, &pond->water);
    for (const struct command *due; (due = invitation_take(&pond->invitation, pond->water.tick));) {
        struct command command = touch_size_apply(&pond->water.scene.settings, due);
        if (command.op == OP_STROKE) {
            command.as.stroke.invites = true;
        } else if (command.op == OP_LURE) {
            command.as.lure.invites = true;
        }
        if (water_dents_waiting(&pond->water) < WATER_MAX_DENTS) {
            disturb(pond, &command, &(struct error){0});
        }
    }
}

bool apply_command(struct pond *pond, struct sender *sender, const struct command *given, double time,
                   struct error *error) {
    struct command sized = touch_size_apply(&pond->water.scene.settings, given);
    const struct command *command = &sized;
    if (command->op == OP_TOUCH || command->op == OP_FEED) {
        visits_give_colour(sender, &sized);
    }
    if (command->op == OP_DROP || command->op == OP_TOUCH || command->op == OP_STROKE ||
        command->op == OP_FEED) {
        pond_end_invitation(pond);
    }
    switch (command->op) {
    case OP_TOUCH:
        return senders_touch(pond, sender, command, error);
    case OP_PAUSE:
    case OP_RESUME:
        pond->paused = command->op == OP_PAUSE;
        return true;
    case OP_MARKS:
        water_show_marks(&pond->water, &command->as.marks);
        return true;
    case OP_WAIT:
        return true;
    case OP_UNDO:
    case OP_REDO:
        return undo_apply(pond, command->op, time, error);
    case OP_RELEASE:
    case OP_KOI:
        return releases_apply(pond, sender, command, error);
    case OP_FEED:
        if (!command->as.feed.count) { // a visitor's, for which an earlier one has left no room
            return true;
        }
        disturb(pond, command, error);
        pond_count_use(pond, USAGE_FEEDINGS);
        break;
    case OP_DROP:
    case OP_STROKE:
    case OP_LURE:
        if (!disturb(pond, command, error)) {
            return false;
        }
        break;
    case OP_CLEAR:
        if (!clear(pond, command, time, error)) {
            return false;
        }
        break;
    default:
        if (!change_scene(pond, command, time, error)) {
            return false;
        }
    }
    events_note(&pond->events, command, NULL);
    return true;
}
