#include "server/hand.h"

static struct finger *find(struct hand *hand, int id) {
    for (int i = 0; i < hand->count; i++) {
        if (hand->fingers[i].id == id) {
            return &hand->fingers[i];
        }
    }
    return NULL;
}

bool hand_touch(struct hand *hand, const struct command *command, struct water *water, struct error *error) {
    const struct touch *touch = &command->as.touch;
    bool placed = command_has(command, "x");
    if (placed != command_has(command, "y") || (!placed && touch->phase != TOUCH_UP)) {
        return error_set(error, ERROR_MISSING_KEY, "\"%s\" is missing: it must be a number from 0 to 1",
                         placed ? "y" : "x");
    }
    struct finger *finger = find(hand, touch->id);
    bool lands = !finger || touch->phase == TOUCH_DOWN;
    if (!finger && touch->phase == TOUCH_UP) {
        return true;
    }
    if (!finger && hand->count == MAX_FINGERS) {
        return error_set(error, ERROR_LIMIT, "a connection may have %d fingers down at once: lift one first",
                         MAX_FINGERS);
    }
    finger = finger ? finger : &hand->fingers[hand->count++];
    struct finger moved = {
        .id = touch->id,
        .at = {placed ? touch->x : finger->at[0], placed ? touch->y : finger->at[1]},
        .radius = lands || command_has(command, "radius") ? touch->radius : finger->radius,
        .depth = lands || command_has(command, "depth") ? touch->depth : finger->depth,
    };
    if (water && lands) {
        water_drop(water, moved.at, moved.radius, moved.depth);
    } else if (water) {
        water_furrow(water, finger->at, moved.at, moved.radius, moved.depth);
    }
    *finger = touch->phase == TOUCH_UP ? hand->fingers[--hand->count] : moved;
    return true;
}
