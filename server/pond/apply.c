#include "server/pond/apply.h"

#include <stdlib.h>

#include "common/log.h"
#include "common/mem.h"
#include "protocol/scene/wall_plan.h"
#include "server/pond/visitor_limits.h"

static bool touch(struct pond *pond, struct sender *sender, const struct command *command,
                  struct error *error) {
    struct motion motion;
    if (!hand_touch(&sender->hand, command, (int)(++pond->touches & INT32_MAX), MAX_FINGERS, &motion,
                    error)) {
        return false;
    }
    const struct finger *finger = &motion.finger;
    if (motion.kind == MOTION_LANDS) {
        water_drop(&pond->water, finger->at, finger->radius, finger->depth);
    } else if (motion.kind == MOTION_MOVES) {
        water_furrow(&pond->water, motion.from, finger->at, finger->radius, finger->depth);
    }
    if (motion.kind != MOTION_NONE) {
        events_note(&pond->events, command, &motion);
    }
    return true;
}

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
    water_flatten(&pond->water);
    if (command->as.clear.what == CLEAR_SCHEDULE) {
        timed_commands_cancel(pond, NULL);
    }
    return command->as.clear.what != CLEAR_SCENE || change_scene(pond, command, time, error);
}

bool apply_command(struct pond *pond, struct sender *sender, const struct command *command, double time,
                   struct error *error) {
    const struct drop *drop = &command->as.drop;
    switch (command->op) {
    case OP_TOUCH:
        return touch(pond, sender, command, error);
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
        if (!strokes_fit(pond->strokes.count + (command->as.stroke.duration > 0), false, error)) {
            return false;
        }
        strokes_begin(&pond->strokes, &command->as.stroke, &pond->water);
        break;
    default:
        if (!(command->op == OP_CLEAR ? clear : change_scene)(pond, command, time, error)) {
            return false;
        }
    }
    events_note(&pond->events, command, NULL);
    return true;
}

static void lift_fingers(struct pond *pond, struct sender *sender) {
    while (sender->hand.count) {
        struct command lift = command_lift(sender->hand.fingers[0].id);
        touch(pond, sender, &lift, &(struct error){0});
    }
    hand_destroy(&sender->hand);
}

struct sender *timed_commands_create_sender(void) {
    return mem_copy(&(struct sender){.is_detached = true, .scheduled = 1}, sizeof(struct sender));
}

void timed_commands_release(struct pond *pond, struct sender *sender) {
    if (--sender->scheduled == 0 && sender->is_detached) {
        lift_fingers(pond, sender);
        free(sender);
    }
}

static void release_command(void *pond, struct timed_command *timed_command) {
    fields_release(op_specs[timed_command->command.op].fields, &timed_command->command.as);
    timed_commands_release(pond, timed_command->sender);
}

// What only a dry run would find, for a command that has had none since the scene last changed.
static bool leaves_a_possible_scene(const struct pond *pond, const struct command *command,
                                    struct error *error) {
    if (command->op != OP_SET && command->op != OP_WALL && command->op != OP_SCREEN &&
        command->op != OP_REMOVE) {
        return true;
    }
    struct scene scene = pond->water.scene;
    if (!scene_apply(&scene, command, 0, error)) {
        return false;
    }
    struct wall wall;
    return command->op == OP_SET ? water_check_room(&pond->water, &scene.settings, error)
                                 : wall_plan(&scene, &wall, error);
}

static bool visitor_may(struct pond *pond, const struct timed_command *due, double time,
                        struct error *error) {
    struct hand hand = hand_copy(&due->sender->hand);
    struct motion motion;
    double cost = 0;
    bool ok = (due->command.op != OP_TOUCH ||
               hand_touch(&hand, &due->command, 0, VISITOR_FINGERS, &motion, error)) &&
              (due->command.op != OP_STROKE || strokes_fit(pond->strokes.count + 1, true, error)) &&
              visitor_limits_price(&pond->water.scene.settings, &due->command, &motion, &cost, error) &&
              visitor_limits_pay(pond, &pond->timed_budget, cost, time, error);
    hand_destroy(&hand);
    return ok;
}

void timed_commands_run_due(struct pond *pond, double time) {
    for (struct timed_command due; schedule_take(&pond->schedule, pond->water.tick, &due);) {
        struct error error = {ERROR_BUSY, "too many dents are waiting"};
        if (water_dents_waiting(&pond->water) >= WATER_MAX_DENTS ||
            (due.is_visitor && !visitor_may(pond, &due, time, &error)) ||
            !leaves_a_possible_scene(pond, &due.command, &error) ||
            !apply_command(pond, due.sender, &due.command, time, &error)) {
            due.sender->missed++;
            log_seldom(&pond->last_complaint, time, "a timed %s was refused: %s",
                       op_specs[due.command.op].name, error.message);
        }
        release_command(pond, &due);
    }
}

void timed_commands_cancel(struct pond *pond, struct sender *sender) {
    if (!sender || sender->scheduled) {
        schedule_cancel(&pond->schedule, sender, release_command, pond);
    }
    if (sender) {
        lift_fingers(pond, sender);
    }
}
