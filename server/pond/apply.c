#include "server/pond/apply.h"

#include <stdlib.h>

#include "common/log.h"
#include "common/mem.h"
#include "protocol/scene/wall_plan.h"
#include "server/pond/visitor_limits.h"

static bool touch(struct pond *pond, struct visitor *visitor, const struct command *command,
                  struct error *error) {
    struct motion motion;
    if (!hand_touch(&visitor->hand, command, (int)(++pond->touches & INT32_MAX), MAX_FINGERS, &motion,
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
        effects_forget(pond, NULL);
    }
    return command->as.clear.what != CLEAR_SCENE || change_scene(pond, command, time, error);
}

bool effects_apply(struct pond *pond, struct visitor *visitor, const struct command *command, double time,
                   struct error *error) {
    const struct drop *drop = &command->as.drop;
    switch (command->op) {
    case OP_TOUCH:
        return touch(pond, visitor, command, error);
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

static void lift_fingers(struct pond *pond, struct visitor *visitor) {
    while (visitor->hand.count) {
        struct command lift = command_lift(visitor->hand.fingers[0].id);
        touch(pond, visitor, &lift, &(struct error){0});
    }
    hand_destroy(&visitor->hand);
}

struct visitor *effects_create_ghost(void) {
    return mem_copy(&(struct visitor){.is_ghost = true, .scheduled = 1}, sizeof(struct visitor));
}

void effects_release(struct pond *pond, struct visitor *visitor) {
    if (--visitor->scheduled == 0 && visitor->is_ghost) {
        lift_fingers(pond, visitor);
        free(visitor);
    }
}

static void discharge(void *pond, struct appointment *appointment) {
    fields_release(op_specs[appointment->command.op].fields, &appointment->command.as);
    effects_release(pond, appointment->visitor);
}

// What only a trial would find, for a command that has had none since the scene last changed.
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

static bool guest_may(struct pond *pond, const struct appointment *due, double time, struct error *error) {
    struct hand hand = hand_copy(&due->visitor->hand);
    struct motion motion;
    double cost = 0;
    bool ok =
        (due->command.op != OP_TOUCH || hand_touch(&hand, &due->command, 0, GUEST_FINGERS, &motion, error)) &&
        (due->command.op != OP_STROKE || strokes_fit(pond->strokes.count + 1, true, error)) &&
        guests_price(&pond->water.scene.settings, &due->command, &motion, &cost, error) &&
        guests_pay(pond, &pond->timed_purse, cost, time, error);
    hand_destroy(&hand);
    return ok;
}

void effects_keep_schedule(struct pond *pond, double time) {
    for (struct appointment due; schedule_take(&pond->schedule, pond->water.tick, &due);) {
        struct error error = {ERROR_BUSY, "too many dents are waiting"};
        if (water_dents_waiting(&pond->water) >= WATER_MAX_DENTS ||
            (due.guest && !guest_may(pond, &due, time, &error)) ||
            !leaves_a_possible_scene(pond, &due.command, &error) ||
            !effects_apply(pond, due.visitor, &due.command, time, &error)) {
            due.visitor->missed++;
            log_seldom(&pond->last_complaint, time, "a timed %s was refused: %s",
                       op_specs[due.command.op].name, error.message);
        }
        discharge(pond, &due);
    }
}

void effects_forget(struct pond *pond, struct visitor *visitor) {
    if (!visitor || visitor->scheduled) {
        schedule_cancel(&pond->schedule, visitor, discharge, pond);
    }
    if (visitor) {
        lift_fingers(pond, visitor);
    }
}
