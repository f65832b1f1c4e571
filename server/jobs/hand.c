#include "server/jobs/hand.h"

#include <stdlib.h>

#include "common/mem.h"

struct finger *hand_find(const struct hand *hand, int id) {
    for (int i = 0; i < hand->count; i++) {
        if (hand->fingers[i].id == id) {
            return &hand->fingers[i];
        }
    }
    return NULL;
}

bool hand_touch(struct hand *hand, const struct command *command, int serial, int most, struct motion *motion,
                struct error *error) {
    const struct touch *touch = &command->as.touch;
    struct finger *finger = hand_find(hand, touch->id);
    bool lands = !finger || touch->phase == TOUCH_DOWN;
    motion->kind = MOTION_NONE;
    if (!finger && touch->phase == TOUCH_UP) {
        return true;
    }
    if (!finger && hand->count >= most) {
        return error_set(error, ERROR_LIMIT, "a connection may have %d fingers down at once: lift one first",
                         most);
    }
    if (!finger) {
        hand->fingers = mem_resize(hand->fingers, ++hand->count * sizeof *finger);
        finger = &hand->fingers[hand->count - 1];
        *finger = (struct finger){.id = touch->id, .serial = serial};
    }
    *motion = (struct motion){lands ? MOTION_LANDS : MOTION_MOVES, .from = {finger->at[0], finger->at[1]}};
    if (command_has(command, "x")) {
        finger->at[0] = touch->x;
        finger->at[1] = touch->y;
    }
    finger->radius = lands || command_has(command, "radius") ? touch->radius : finger->radius;
    finger->depth = lands || command_has(command, "depth") ? touch->depth : finger->depth;
    finger->body = command_has(command, "body") ? touch->body : finger->body;
    motion->finger = *finger;
    if (touch->phase == TOUCH_UP) {
        *finger = hand->fingers[--hand->count];
    }
    return true;
}

struct hand hand_copy(const struct hand *hand) {
    return (struct hand){mem_copy(hand->fingers, hand->count * sizeof *hand->fingers), hand->count};
}

void hand_destroy(struct hand *hand) {
    free(hand->fingers);
    *hand = (struct hand){0};
}
