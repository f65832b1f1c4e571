#include "server/dents/wakes.h"

#include <string.h>

#include "common/maths.h"
#include "protocol/scene/measure.h"
#include "server/dents/spray.h"
#include "server/dents/tremble.h"

#define SPEED_SMOOTHING 0.25 // the last tick's share
enum {
    LONGEST_GLIDE = 15, // ticks: a longer gap between moves is a rest
};

static struct wake *find(struct wakes *wakes, int serial) {
    for (int i = 0; i < wakes->count; i++) {
        if (wakes->all[i].serial == serial) {
            return &wakes->all[i];
        }
    }
    return NULL;
}

// Draws the next tick's share of the way that is left.
static void glide(struct wake *wake, struct water *water) {
    double to[2];
    for (int axis = 0; axis < 2; axis++) {
        double left = wake->target[axis] - wake->at[axis];
        to[axis] = wake->ticks_left > 1 ? wake->at[axis] + left / wake->ticks_left : wake->target[axis];
    }
    wake->travelled += measure_distance(&water->scene.settings, wake->at, to);
    spray_furrow(water, wake->at, to, wake->radius, wake->depth, wake->speed);
    memcpy(wake->at, to, sizeof to);
    wake->ticks_left = max_int(wake->ticks_left - 1, 0);
}

static void land(struct wakes *wakes, struct wake *wake, const struct finger_move *move,
                 struct water *water) {
    water_drop(water, move->to, move->radius, move->depth);
    if (!wake && wakes->count < MAX_WAKES) {
        wake = &wakes->all[wakes->count++];
    }
    if (wake) {
        *wake = (struct wake){.serial = move->serial,
                              .at = {move->to[0], move->to[1]},
                              .target = {move->to[0], move->to[1]},
                              .last = {move->to[0], move->to[1]},
                              .radius = move->radius,
                              .depth = move->depth,
                              .interval = 1,
                              .landed = water->tick,
                              .moved = water->tick};
    }
}

static void aim(struct wake *wake, const struct finger_move *move, struct water *water) {
    uint64_t gap = water->tick - wake->moved;
    wake->moved = water->tick;
    if (gap > 0 && gap <= LONGEST_GLIDE) {
        wake->interval = (int)gap;
    }
    if (gap > 0 || !move->glides) {
        wake->ticks_left = move->glides ? wake->interval : 1;
    }
    memcpy(wake->target, move->to, sizeof wake->target);
    if (wake->ticks_left <= 1) {
        glide(wake, water);
    }
}

static void remove_lifted(struct wakes *wakes) {
    int kept = 0;
    for (int i = 0; i < wakes->count; i++) {
        if (!wakes->all[i].lifted || wakes->all[i].ticks_left) {
            wakes->all[kept++] = wakes->all[i];
        }
    }
    wakes->count = kept;
}

// Returns whether they stamped.
static bool follow_person(struct wakes *wakes, struct wake *wake, const struct finger_move *move,
                          struct water *water) {
    bool stamps = wake && wake->is_person && !move->from;
    if (!wake && (move->lifts || wakes->count == MAX_WAKES)) {
        return false;
    }
    if (!wake || !wake->is_person) {
        wake = wake ? wake : &wakes->all[wakes->count++];
        *wake = (struct wake){.serial = move->serial, .is_person = true};
        wader_begin(&wake->wader, move->to, move->depth, water);
    }
    if (stamps) {
        wader_stamp(&wake->wader, move->to, move->depth, water);
    }
    memcpy(wake->target, move->to, sizeof wake->target);
    wake->depth = move->depth;
    if (move->lifts) {
        wake->lifted = true;
        remove_lifted(wakes);
    }
    return stamps;
}

bool wakes_follow(struct wakes *wakes, const struct finger_move *move, struct water *water) {
    struct wake *wake = find(wakes, move->serial);
    if (move->is_person) {
        return follow_person(wakes, wake, move, water);
    }
    if (!move->from) {
        land(wakes, wake, move, water);
        return true;
    }
    if (wake && wake->is_person) { // who has become a finger
        land(wakes, wake, move, water);
    }
    if (!wake) {
        water_furrow(water, move->from, move->to, move->radius, move->depth);
        return false;
    }
    wake->radius = move->radius;
    wake->depth = move->depth;
    bool stays = move->to[0] == wake->target[0] && move->to[1] == wake->target[1];
    if (!stays || !move->lifts) {
        aim(wake, move, water);
    }
    if (move->lifts) {
        wake->lifted = true;
        remove_lifted(wakes);
    }
    return false;
}

void wakes_advance(struct wakes *wakes, struct water *water, struct fingertips *fingertips) {
    for (int i = 0; i < wakes->count; i++) {
        struct wake *wake = &wakes->all[i];
        if (wake->is_person) {
            fingertips->all[fingertips->count++] =
                wader_advance(&wake->wader, wake->target, wake->depth, water);
            continue;
        }
        if (wake->ticks_left) {
            glide(wake, water);
        }
        wake->speed += SPEED_SMOOTHING * (wake->travelled * TICK_RATE - wake->speed);
        wake->travelled = 0;
        struct fingertip *tip = &fingertips->all[fingertips->count++];
        *tip = (struct fingertip){.from = {wake->last[0], wake->last[1]},
                                  .at = {wake->at[0], wake->at[1]},
                                  .radius = wake->radius,
                                  .depth = wake->depth,
                                  .speed = wake->speed,
                                  .age = (double)(water->tick - wake->landed)};
        memcpy(wake->last, wake->at, sizeof wake->last);
        if (!wake->lifted && i >= wakes->count - MAX_TREMBLING) {
            tremble(tip, water);
        }
    }
    remove_lifted(wakes);
}

void wakes_clear(struct wakes *wakes) {
    for (struct wake *wake = wakes->all; wake < wakes->all + wakes->count; wake++) {
        memcpy(wake->at, wake->target, sizeof wake->at);
        wake->ticks_left = 0;
    }
    remove_lifted(wakes);
}
