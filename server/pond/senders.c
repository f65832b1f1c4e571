#include "server/pond/senders.h"

#include <stdlib.h>

#include "common/mem.h"
#include "server/pond/visits.h"

bool senders_touch(struct pond *pond, struct sender *sender, const struct command *command,
                   struct error *error) {
    struct motion motion;
    if (!hand_touch(&sender->hand, command, (int)(++pond->touches & INT32_MAX), MAX_FINGERS, &motion,
                    error)) {
        return false;
    }
    if (motion.kind == MOTION_NONE) { // an "up" that names no tracker may still be for one of its feet
        feet_lift(&pond->feet, sender, command->as.touch.id);
        return true;
    }
    const struct touch *touch = &command->as.touch;
    struct finger_move move = {
        .serial = motion.finger.serial,
        .from = motion.kind == MOTION_LANDS ? NULL : motion.from,
        .to = motion.finger.at,
        .radius = motion.finger.radius,
        .depth = motion.finger.depth,
        .glides =
            command_has(command, "glide") ? touch->glide : pond->water.scene.settings.model == MODEL_WATER,
        .lifts = touch->phase == TOUCH_UP,
        .is_person = motion.finger.body == TOUCH_PERSON,
        .takes_turns = pond->water.scene.settings.turn_taking || command_has(command, "colour"),
    };
    if (wakes_follow(&pond->wakes, &move, &pond->water)) {
        life_splash(&pond->life, move.to, move.radius);
    }
    if (motion.kind == MOTION_LANDS) {
        pond_count_use(pond, move.is_person ? USAGE_PEOPLE : USAGE_TOUCHES);
    }
    if (!move.lifts) {
        visits_show_halo(pond, command, move.to, motion.kind != MOTION_LANDS);
    }
    events_note(&pond->events, command, &motion);
    return true;
}

static void lift_fingers(struct pond *pond, struct sender *sender) {
    while (sender->hand.count) {
        struct command lift = command_lift(sender->hand.fingers[0].id);
        senders_touch(pond, sender, &lift, &(struct error){0});
    }
    hand_destroy(&sender->hand);
}

struct sender *senders_create_detached(void) {
    return mem_copy(&(struct sender){.is_detached = true, .scheduled = 1}, sizeof(struct sender));
}

void senders_release(struct pond *pond, struct sender *sender) {
    if (--sender->scheduled == 0 && sender->is_detached) {
        lift_fingers(pond, sender);
        free(sender);
    }
}

void senders_end_timed_command(void *pond, struct timed_command *timed_command) {
    fields_release(op_specs[timed_command->command.op].fields, &timed_command->command.as);
    senders_release(pond, timed_command->sender);
}

void senders_forget(struct pond *pond, struct sender *sender) {
    if (!sender || sender->scheduled) {
        schedule_cancel(&pond->schedule, sender, senders_end_timed_command, pond);
    }
    if (sender) {
        visits_end(pond, sender);
        feet_forget(&pond->feet, sender);
        lift_fingers(pond, sender);
    }
}
