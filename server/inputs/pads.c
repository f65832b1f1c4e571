#include "server/inputs/pads.h"

#include "protocol/osc/osc_address.h"

#define STILL_SECONDS 0.4

void pads_hear(struct pads *pads, const struct osc_packet *packet) {
    for (const struct osc_message *message = packet->messages; message < packet->messages + packet->count;
         message++) {
        double held = osc_number(message, 0);
        if (osc_address_is_hold(message->address) && (held == 0 || held == 1)) {
            pads->is_held = held == 1;
            pads->was_released |= !pads->is_held;
        }
    }
}

void pads_follow(struct pads *pads, const struct batch *batch, double now) {
    for (int i = 0; i < batch->count; i++) {
        const struct command *command = &batch->entries[i].command;
        int64_t pad = command->op == OP_TOUCH ? (int64_t)OSC_FIRST_PAD - command->as.touch.id : -1;
        if (pad >= 0 && pad < OSC_MAX_PADS) {
            pads->moved[pad] = command->as.touch.phase == TOUCH_UP ? 0 : now;
        }
    }
}

void pads_lift(struct pads *pads, struct batch *batch, double now) {
    for (int pad = 0; pad < OSC_MAX_PADS; pad++) {
        bool is_still = !pads->is_held && now > pads->moved[pad] + STILL_SECONDS;
        // On a release, all of them: the last moves may not have come back yet.
        if (pads->was_released || (pads->moved[pad] > 0 && is_still)) {
            batch_insert(batch, batch->count)->command = command_lift(OSC_FIRST_PAD - pad);
            pads->moved[pad] = 0;
        }
    }
    pads->was_released = false;
}
