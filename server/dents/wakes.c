#include "server/dents/wakes.h"

#include <string.h>

#include "common/maths.h"
#include "protocol/scene/measure.h"
#include "server/dents/spray.h"
#include "server/dents/tremble.h"

#define SPEED_SMOOTHING 0.25 // the last tick's share
enum {
    LONGEST_GLIDE = 15,  // ticks: a longer gap between moves is a rest
    FEW_FINGERS = 10,    // that need not take turns
    TURNS = 7,           // in a tick
    CROWD_TREMBLING = 3, // of those that take turns: the newest
};

static struct wake *find(struct wakes *wakes, int serial) {
    for (int i = 0; i < wakes->count; i++) {
        if (wakes->all[i].serial == serial) {
            return &wakes->all[i];
        }
    }
    return NULL;
}

static bool waits_its_turn(const struct wakes *wakes, const struct wake *wake) {
    return wakes->crowd && wake->takes_turns;
}

// Ripples' energy goes as the square of their height, so a crowd then stirs about as much as a few.
static double gentleness(const struct wakes *wakes, bool takes_turns) {
    return takes_turns && wakes->crowd ? sqrt((double)FEW_FINGERS / wakes->crowd) : 1;
}

static bool is_drawn(const struct wake *wake) {
    return wake->drawn[0] == wake->at[0] && wake->drawn[1] == wake->at[1];
}

static void catch_up(const struct wakes *wakes, struct wake *wake, struct water *water) {
    water_trench(water, wake->drawn, wake->at, wake->radius,
                 gentleness(wakes, wake->takes_turns) * wake->depth);
    memcpy(wake->drawn, wake->at, sizeof wake->drawn);
}

// Goes the next tick's share of the way that is left.
static void glide(const struct wakes *wakes, struct wake *wake, struct water *water) {
    double to[2];
    for (int axis = 0; axis < 2; axis++) {
        double left = wake->target[axis] - wake->at[axis];
        to[axis] = wake->ticks_left > 1 ? wake->at[axis] + left / wake->ticks_left : wake->target[axis];
    }
    wake->travelled += measure_distance(&water->scene.settings, wake->at, to);
    if (!waits_its_turn(wakes, wake)) {
        catch_up(wakes, wake, water);
        spray_furrow(water, wake->at, to, wake->radius, wake->depth, wake->speed);
        memcpy(wake->drawn, to, sizeof to);
    }
    memcpy(wake->at, to, sizeof to);
    wake->ticks_left = max_int(wake->ticks_left - 1, 0);
}

static void land(struct wakes *wakes, struct wake *wake, const struct finger_move *move,
                 struct water *water) {
    water_drop(water, move->to, move->radius, gentleness(wakes, move->takes_turns) * move->depth);
    if (!wake && wakes->count < MAX_WAKES) {
        wake = &wakes->all[wakes->count++];
    }
    if (wake) {
        *wake = (struct wake){.serial = move->serial,
                              .at = {move->to[0], move->to[1]},
                              .target = {move->to[0], move->to[1]},
                              .drawn = {move->to[0], move->to[1]},
                              .last = {move->to[0], move->to[1]},
                              .radius = move->radius,
                              .depth = move->depth,
                              .interval = 1,
                              .landed = water->tick,
                              .moved = water->tick,
                              .takes_turns = move->takes_turns};
    }
}

static void aim(const struct wakes *wakes, struct wake *wake, const struct finger_move *move,
                struct water *water) {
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
        glide(wakes, wake, water);
    }
}

static void remove_lifted(struct wakes *wakes) {
    int kept = 0;
    for (int i = 0; i < wakes->count; i++) {
        if (!wakes->all[i].lifted || wakes->all[i].ticks_left || !is_drawn(&wakes->all[i])) {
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
        if (!move->takes_turns || !wakes->crowd) {
            water_furrow(water, move->from, move->to, move->radius, move->depth);
        }
        return false;
    }
    wake->radius = move->radius;
    wake->depth = move->depth;
    bool stays = move->to[0] == wake->target[0] && move->to[1] == wake->target[1];
    if (!stays || !move->lifts) {
        aim(wakes, wake, move, water);
    }
    if (move->lifts) {
        wake->lifted = true;
        remove_lifted(wakes);
    }
    return false;
}

static void give_turns(struct wakes *wakes, struct water *water) {
    for (int tried = 0, given = 0; tried < wakes->count && given < TURNS; tried++) {
        wakes->turn = (wakes->turn + 1) % wakes->count;
        if (!is_drawn(&wakes->all[wakes->turn])) {
            catch_up(wakes, &wakes->all[wakes->turn], water);
            given++;
        }
    }
}

static void judge_crowd(struct wakes *wakes) {
    int count = 0;
    for (int i = 0; i < wakes->count; i++) {
        count += wakes->all[i].takes_turns;
    }
    wakes->crowd = count > FEW_FINGERS ? count : 0;
    wakes->turn = wakes->crowd ? wakes->turn : 0;
}

void wakes_advance(struct wakes *wakes, struct water *water, struct fingertips *fingertips) {
    judge_crowd(wakes);
    for (int i = 0; i < wakes->count; i++) {
        struct wake *wake = &wakes->all[i];
        if (wake->is_person) {
            fingertips->all[fingertips->count++] =
                wader_advance(&wake->wader, wake->target, wake->depth, water);
            continue;
        }
        if (wake->ticks_left) {
            glide(wakes, wake, water);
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
        if (!wake->lifted &&
            i >= wakes->count - (waits_its_turn(wakes, wake) ? CROWD_TREMBLING : MAX_TREMBLING)) {
            tremble(tip, water);
        }
    }
    give_turns(wakes, water);
    remove_lifted(wakes);
}

void wakes_clear(struct wakes *wakes) {
    for (struct wake *wake = wakes->all; wake < wakes->all + wakes->count; wake++) {
        memcpy(wake->at, wake->target, sizeof wake->at);
        memcpy(wake->drawn, wake->target, sizeof wake->drawn);
        wake->ticks_left = 0;
    }
    remove_lifted(wakes);
}
