#include "server/pond/apply.h"

#include "protocol/scene/scene_change.h"
#include "protocol/scene/touch_size.h"
#include "server/pond/senders.h"
#include "server/process/heartbeat.h"

// Changes wait for the next update and are then carried out together. Where that could differ from
// carrying them out in turn, the update comes first: the heights must not depend on when updates fall,
// or a recording would not play back the same.
static bool must_update_first(const struct water *water, const struct command *command) {
    bool may_undo = command->op == OP_SET || command->op == OP_REMOVE ||
                    (command->op == OP_OBSTACLE && command_has(command, "name"));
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
    water_set_scene(&pond->water, &scene);
    pond->scene_revision++;
    return true;
}

static bool clear(struct pond *pond, const struct command *command, double time, struct error *error) {
    strokes_clear(&pond->strokes);
    wakes_clear(&pond->wakes);
    water_flatten(&pond->water);
    if (command->as.clear.what == CLEAR_SCHEDULE) {
        senders_forget(pond, NULL);
    }
    return command->as.clear.what != CLEAR_SCENE || change_scene(pond, command, time, error);
}

bool apply_command(struct pond *pond, struct sender *sender, const struct command *given, double time,
                   struct error *error) {
    const struct command sized = touch_size_apply(&pond->water.scene.settings, given);
    const struct command *command = &sized;
    const struct drop *drop = &command->as.drop;
    switch (command->op) {
    case OP_TOUCH:
        return senders_touch(pond, sender, command, error);
    case OP_PAUSE:
    case OP_RESUME:
        pond->paused = command->op == OP_PAUSE;
        return true;
    case OP_WAIT:
        return true;
    case OP_DROP:
        water_drop(&pond->water, (const double[]){drop->x, drop->y}, drop->radius, drop->depth);
        break;
    case OP_STROKE:
        if (command->as.stroke.duration > 0 && !strokes_fit(pond->strokes.count + 1, false, error)) {
            return false;
        }
        strokes_begin(&pond->strokes, &command->as.stroke, &pond->water);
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
