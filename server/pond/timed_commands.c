#include "server/pond/timed_commands.h"

#include "common/log.h"
#include "protocol/scene/scene_change.h"
#include "protocol/scene/touch_size.h"
#include "protocol/scene/wall_plan.h"
#include "server/pond/apply.h"
#include "server/pond/releases.h"
#include "server/pond/senders.h"
#include "server/pond/undo.h"
#include "server/pond/visitor_limits.h"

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
    const struct command command = touch_size_apply(&pond->water.scene.settings, &due->command);
    struct hand hand = hand_copy(&due->sender->hand);
    struct motion motion;
    struct bill bill = {0};
    bool ok = (command.op != OP_TOUCH || hand_touch(&hand, &command, 0, VISITOR_FINGERS, &motion, error)) &&
              (command.op != OP_STROKE || strokes_fit(pond->strokes.count + 1, true, error)) &&
              visitor_limits_price(&pond->water.scene.settings, &command, &motion, &bill, error) &&
              (command.op != OP_FEED || visitor_limits_check_food(pond, &pond->water.scene, error)) &&
              visitor_limits_pay(pond, &pond->timed_budget, &bill, time, error);
    hand_destroy(&hand);
    return ok;
}

// For trackers that have fallen silent. Those that go on sending have this done with each frame.
static void lift_lost_people(struct pond *pond, double time) {
    struct command lift;
    for (struct sender *sender; (sender = feet_take_lost(&pond->feet, time, &lift));) {
        senders_touch(pond, sender, &lift, &(struct error){0});
    }
}

void timed_commands_run_due(struct pond *pond, double time) {
    apply_invitation(pond); // first, as it is for the live commands that these may be a recording of
    lift_lost_people(pond, time);
    releases_follow_rule(pond);
    pond->is_playing = true;
    for (struct timed_command due; schedule_take(&pond->schedule, pond->water.tick, &due);) {
        const struct command command = due.is_visitor ? visitor_limits_trim(pond, &due.command) : due.command;
        struct error error = {ERROR_BUSY, "too many dents are waiting"};
        undo_note_script(pond, due.sender, &command);
        if (water_dents_waiting(&pond->water) >= WATER_MAX_DENTS ||
            (due.is_visitor && !visitor_may(pond, &due, time, &error)) ||
            !leaves_a_possible_scene(pond, &due.command, &error) ||
            !apply_command(pond, due.sender, &command, time, &error)) {
            due.sender->missed++;
            log_seldom(&pond->last_complaint, time, "a timed %s was refused: %s",
                       op_specs[due.command.op].name, error.message);
        }
        senders_end_timed_command(pond, &due);
    }
    pond->is_playing = false;
}
