#include "server/pond/invitation.h"

#include "protocol/scene/invite_script.h"
#include "protocol/scene/touch_size.h"
#include "server/dents/rain.h"

#define DRIP_SHARE 0.8 // of a `drop`, in radius and in depth

bool invitation_interrupt(struct invitation *invitation, uint64_t tick) {
    bool was_on = invitation->is_on;
    batch_destroy(&invitation->script);
    *invitation = (struct invitation){.idle_since = tick};
    return was_on;
}

static void drip(const struct invitation *invitation, const struct invite *invite, struct water *water) {
    const struct command usual = command_make(OP_DROP);
    const struct drop drop = touch_size_apply(&water->scene.settings, &usual).as.drop;
    struct rain rain = command_make(OP_RAIN).as.rain;
    rain.rate = invite->rate;
    rain.radius = DRIP_SHARE * drop.radius;
    rain.depth = DRIP_SHARE * drop.depth;
    rain.seed = invite->seed;
    rain.start = invitation->idle_since;
    rain_fall(water, &rain);
}

void invitation_advance(struct invitation *invitation, struct water *water) {
    const struct command *command = scene_next(&water->scene, OP_INVITE, &(int){0});
    if (!command || (double)(water->tick - invitation->idle_since) < at_ticks(command->as.invite.after)) {
        return;
    }
    const struct invite *invite = &command->as.invite;
    if (!invitation->is_on) {
        invitation->is_on = true;
        invitation->round_start = water->tick;
        invite_script_read(invite, &invitation->script, &(struct error){0}); // scene_apply has checked it
    }
    if (!invite->script || command_has(command, "rate")) {
        drip(invitation, invite, water);
    }
}

const struct command *invitation_take(struct invitation *invitation, uint64_t tick) {
    if (!invitation->script.count) {
        return NULL;
    }
    const struct batch_entry *entry = &invitation->script.entries[invitation->next];
    if (tick < invitation->round_start + (uint64_t)at_ticks(entry->timing.when)) {
        return NULL;
    }
    if (++invitation->next == invitation->script.count) {
        invitation->next = 0;
        invitation->round_start = tick + TICK_RATE;
    }
    return &entry->command;
}
