#include "server/life/guests.h"

#include <string.h>

#include "protocol/commands/batch.h"
#include "server/life/fish.h"
#include "server/life/placing.h"

// In a fish's own lengths.
#define DROP_SPREAD 0.3
#define ROUTE_MARGIN 0.2
#define SIGHT_MARGIN 0.1
#define SPLASH_RADIUS 0.2
#define WRIGGLE 0.55 // radians of its tail's beat in a tick, while it falls
enum {
    FALLING_TICKS = 36,
    LEAVING_TICKS = 180,
    CALL_TICKS = 20 * TICK_RATE,
};

static void enter_state(struct guests *guests, struct guest *guest, enum guest_state state) {
    guest->state = state;
    guest->turn = ++guests->turns;
}

struct guest *guests_add(struct guests *guests, double seconds) {
    for (struct guest *guest = guests->all; guest < guests->all + MAX_DRAWINGS; guest++) {
        if (guest->state == GUEST_NONE) {
            enter_state(guests, guest, GUEST_PENDING);
            guest->ticks_left = (int)at_ticks(seconds);
            guests->count++;
            return guest;
        }
    }
    return NULL;
}

static bool is_staying(const struct guest *guest) {
    return guest->state != GUEST_NONE && guest->state != GUEST_LEAVING;
}

struct guest *guests_find(struct guests *guests, int id) {
    for (struct guest *guest = guests->all; guest < guests->all + MAX_DRAWINGS; guest++) {
        if (is_staying(guest) && guest->id == id) {
            return guest;
        }
    }
    return NULL;
}

// It takes as long whatever they have in common, so that a key cannot be guessed byte by byte.
static bool is_same_key(const char *key, const char padded[NAME_MAX_BYTES + 1]) {
    int difference = 0;
    for (int i = 0; i <= NAME_MAX_BYTES; i++) {
        difference |= key[i] ^ padded[i];
    }
    return difference == 0;
}

struct guest *guests_find_by_key(struct guests *guests, const char *key) {
    char padded[NAME_MAX_BYTES + 1] = {0};
    memcpy(padded, key, strlen(key) + 1);
    for (struct guest *guest = guests->all; *key && guest < guests->all + MAX_DRAWINGS; guest++) {
        if (is_staying(guest) && is_same_key(guest->key, padded)) {
            return guest;
        }
    }
    return NULL;
}

void guests_admit(struct guests *guests, struct guest *guest, double seconds) {
    enter_state(guests, guest, GUEST_ARRIVING);
    guest->ticks_left = (int)at_ticks(seconds);
}

static void forget(struct guests *guests, struct guest *guest) {
    if (guest->state == GUEST_LEAVING) {
        guests->in_place[guest->place] = NULL;
        guests->revision++;
    }
    route_destroy(&guest->call.route);
    memset(guest, 0, sizeof *guest);
    guests->count--;
}

void guests_dismiss(struct guests *guests, struct guest *guest) {
    if (guest->state == GUEST_SWIMMING) {
        enter_state(guests, guest, GUEST_LEAVING);
        guest->ticks_left = LEAVING_TICKS;
        guest->call.ticks_left = 0;
    } else {
        forget(guests, guest);
    }
}

void guests_call(struct guest *guest, const double at[2]) {
    route_destroy(&guest->call.route);
    memcpy(guest->call.at, at, sizeof guest->call.at);
    guest->call.ticks_left = CALL_TICKS;
}

static void give_size(const struct life *life, struct body *body) {
    const struct group_look *look = &life->look.groups[body->group];
    uint64_t seed = life_body_seed(look, body->index);
    body->size = life->guests.in_place[body->index] ? life_body_size(look, &seed) : 0;
}

void guests_settle(struct life *life) {
    for (int place = 0; life->guest_bodies && place < MAX_GUESTS; place++) {
        struct body *body = &life->guest_bodies[place];
        if (body->age) {
            give_size(life, body);
        }
    }
}

// NULL if none is in that state.
static struct guest *find_oldest(struct guests *guests, enum guest_state state) {
    struct guest *oldest = NULL;
    for (struct guest *guest = guests->all; guest < guests->all + MAX_DRAWINGS; guest++) {
        if (guest->state == state && (!oldest || guest->turn < oldest->turn)) {
            oldest = guest;
        }
    }
    return oldest;
}

static int count_in_state(const struct guests *guests, enum guest_state state) {
    int count = 0;
    for (int i = 0; i < MAX_DRAWINGS; i++) {
        count += guests->all[i].state == state;
    }
    return count;
}

static void give_places(struct guests *guests) {
    int arriving = count_in_state(guests, GUEST_ARRIVING);
    for (int place = 0; arriving && place < MAX_GUESTS; place++) {
        if (!guests->in_place[place]) {
            struct guest *guest = guests->in_place[place] = find_oldest(guests, GUEST_ARRIVING);
            enter_state(guests, guest, GUEST_SWIMMING);
            guest->place = place;
            guests->revision++;
            arriving--;
        }
    }
    for (int lack = min_int(arriving, MAX_GUESTS) - count_in_state(guests, GUEST_LEAVING); lack > 0; lack--) {
        guests_dismiss(guests, find_oldest(guests, GUEST_SWIMMING));
    }
}

static void count_down(struct guests *guests) {
    for (struct guest *guest = guests->all; guest < guests->all + MAX_DRAWINGS; guest++) {
        if (guest->state != GUEST_NONE && guest->state != GUEST_ARRIVING && --guest->ticks_left <= 0) {
            guests_dismiss(guests, guest);
        }
    }
}

static void drop_in(struct life *life, const struct guest *guest, struct body *body) {
    const struct clearance *clearance = &life->around.clearance;
    body->random = (uint64_t)guest->id;
    body->spin = 0;
    placing_put(body, clearance, life_in_metres(life, guest->at), DROP_SPREAD * body->size,
                life->guest_bodies, body->index);
    fish_start(body, clearance);
    body->fish.depth = 0;
    body->fish.effort = body->fish.height = 1;
}

static void fall(struct life *life, struct body *body) {
    struct fish *fish = &body->fish;
    fish->height = fmax(fish->height - 1.0 / FALLING_TICKS, 0);
    fish->beat += WRIGGLE;
    if (fish->height == 0) {
        body->deed = DEED_RELEASED;
        // Its splash is just behind it, so that it startles itself forward.
        double radius = SPLASH_RADIUS * body->size;
        surroundings_add_splash(&life->around, vec_along(body->at, vec_at_angle(body->angle), -radius),
                                radius);
    }
}

static void follow_call(struct life *life, struct guest *guest, struct body *body) {
    body->fish.is_called = guest->call.ticks_left > 0;
    guest->call.ticks_left = max_int(guest->call.ticks_left - 1, 0);
    if (!body->fish.is_called || life->land_moved) {
        route_destroy(&guest->call.route);
    }
    if (!body->fish.is_called || guest->call.route.steps) {
        return;
    }
    // Finding a way round land takes a millisecond or two, and mostly there is none in the way.
    const struct clearance *clearance = &life->around.clearance;
    struct vec goal = guest->call.route.goal = life_in_metres(life, guest->call.at);
    if (!clearance_is_open(clearance, body->at, goal, SIGHT_MARGIN * body->size)) {
        route_find(&guest->call.route, clearance, goal, ROUTE_MARGIN * body->size);
    }
}

static void advance_body(struct life *life, struct guest *guest, struct body *body) {
    give_size(life, body);
    if (body->size == 0) {
        body->age = 0;
        return;
    }
    if (!body->age) {
        route_destroy(&guest->call.route);
        drop_in(life, guest, body);
    } else if (body->fish.height > 0) {
        fall(life, body);
    }
    body->fish.gone = guest->state == GUEST_LEAVING ? 1 - (double)guest->ticks_left / LEAVING_TICKS : 0;
    follow_call(life, guest, body);
}

void guests_advance(struct life *life) {
    if (!life->guests.count) {
        return;
    }
    give_places(&life->guests); // first, so that a place stays empty for a tick between two koi
    count_down(&life->guests);
    for (int place = 0; life->guest_bodies && place < MAX_GUESTS; place++) {
        advance_body(life, life->guests.in_place[place], &life->guest_bodies[place]);
    }
}

const struct route *guests_route(const struct life *life, const struct body *body) {
    return body->fish.is_called ? &life->guests.in_place[body->index]->call.route : NULL;
}

void guests_destroy(struct guests *guests) {
    for (int i = 0; i < MAX_DRAWINGS; i++) {
        route_destroy(&guests->all[i].call.route);
    }
}
