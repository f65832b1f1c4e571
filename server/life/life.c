#include "server/life/life.h"

#include <stdlib.h>
#include <string.h>

#include "server/life/falling.h"
#include "server/life/fish.h"
#include "server/life/floater.h"
#include "server/life/food.h"
#include "server/life/guests.h"
#include "server/life/placing.h"

#define ROUTE_MARGIN 0.2 // of the largest fish's size
// The clearance under which a body is moved, in its own sizes: once the land has changed, and otherwise.
#define BURIED 0.2
#define WEDGED 0.01
enum {
    MOST_WAKES = 16 // of balls, in a tick
};

void life_splash(struct life *life, const double at[2], double radius) {
    if (life->count) {
        surroundings_add_splash(&life->around, life_in_metres(life, at), radius);
    }
}

void life_lure(struct life *life, const struct lure *lure) {
    life->has_route &= lure->x == life->lure.x && lure->y == life->lure.y;
    life->lure = *lure;
}

void life_stir(const struct life *life, struct water *water) {
    int wakes = 0;
    for (const struct body *body = life->bodies; body < life->bodies + life->count; body++) {
        if (!body->age || body->size == 0) {
            continue;
        }
        if (body->kind == BODY_FISH) {
            fish_stir(body, water);
            continue;
        }
        if (body->kind == BODY_FOOD) {
            food_stir(body, water);
            continue;
        }
        falling_stir(body, water);
        if (wakes < MOST_WAKES) {
            wakes += floater_stir(body, water);
        }
    }
}

// One that an obstacle has been put on, or has wedged in, moves to the nearest water.
static void rescue(struct life *life, struct body *body) {
    const struct clearance *clearance = &life->around.clearance;
    if (clearance_at(clearance, body->at) < (life->land_moved ? BURIED : WEDGED) * body->size) {
        placing_put(body, clearance, body->at, 0, NULL, 0);
        life->revision++;
    }
    if (body->kind == BODY_LILY && clearance_at(clearance, body->floater.mooring) < 0) {
        body->floater.mooring = body->at;
    }
}

static void find_route(struct life *life) {
    double largest = 0;
    for (int i = 0; i < life->look.count; i++) {
        if (life->look.groups[i].kind == BODY_FISH) {
            largest = fmax(largest, life->look.groups[i].size);
        }
    }
    route_find(&life->around.route, &life->around.clearance,
               life_in_metres(life, (const double[]){life->lure.x, life->lure.y}), ROUTE_MARGIN * largest);
    life->has_route = true;
}

static void sense_fingers(struct life *life, const struct fingertips *fingertips) {
    life->around.finger_count = fingertips->count;
    life->around.has_people = false;
    for (int i = 0; i < fingertips->count; i++) {
        const struct fingertip *tip = &fingertips->all[i];
        life->around.has_people |= tip->is_person;
        life->around.fingers[i] = (struct intruder){.from = life_in_metres(life, tip->from),
                                                    .at = life_in_metres(life, tip->at),
                                                    .radius = tip->radius,
                                                    .speed = tip->speed,
                                                    .age = tip->age * TICK_SECONDS,
                                                    .is_person = tip->is_person,
                                                    .pace = tip->pace,
                                                    .velocity = tip->velocity};
    }
}

static void advance_fish(struct life *life) {
    struct surroundings *around = &life->around;
    bool lures = life->lure.duration > 0;
    if (lures && !life->has_route) {
        find_route(life);
    }
    neighbours_sort(&around->neighbours, life->bodies, life->count, true, around->clearance.size);
    around->riser_count = 0;
    for (struct body *body = life->bodies; body < life->bodies + life->count; body++) {
        const struct group *group = &life->groups[body->group].as.group;
        if (body->kind == BODY_FISH && body_is_there(body)) {
            bool is_lured = lures && (!*life->lure.name || strcmp(life->lure.name, group->name) == 0);
            const struct route *lure = is_lured ? &around->route : NULL;
            fish_advance(body, group->shyness, body->fish.is_called ? guests_route(life, body) : lure,
                         around);
            if (body->fish.depth < FISH_SHALLOW && around->riser_count < MAX_RISERS) {
                around->risers[around->riser_count++] = body;
            }
        }
    }
}

static void advance_floaters(struct life *life, struct water *water) {
    struct surroundings *around = &life->around;
    around->ripples = (struct truth){0};
    for (struct body *body = life->bodies; body < life->bodies + life->count; body++) {
        if (body->kind != BODY_FISH && body->size > 0) {
            if (!water->resting) {
                around->ripples = water_read(water);
            }
            if (body->kind == BODY_FOOD) {
                continue;
            }
            falling_advance(body, life);
            if (body_is_there(body)) {
                floater_advance(body, life->groups[body->group].as.group.drift, around);
            }
        }
    }
    neighbours_sort(&around->neighbours, life->bodies, life->count, false, around->clearance.size);
    for (struct body *body = life->bodies; body < life->bodies + life->count; body++) {
        if (body->kind != BODY_FISH && body->kind != BODY_FOOD && body_is_there(body)) {
            floater_bump(body, around);
        }
    }
    food_advance(life);
}

void life_advance(struct life *life, struct water *water, const struct fingertips *fingertips) {
    for (int i = 0; i < life->count; i++) {
        life->bodies[i].deed = DEED_NONE;
        if (life->bodies[i].size > 0) {
            rescue(life, &life->bodies[i]);
        }
    }
    guests_advance(life);
    if (life->count) {
        sense_fingers(life, fingertips);
        advance_fish(life);
        advance_floaters(life, water);
        for (struct body *body = life->bodies; body < life->bodies + life->count; body++) {
            body->age += body->size > 0;
        }
    }
    life->around.splash_count = 0;
    life->land_moved = false;
    life->lure.duration = fmax(life->lure.duration - TICK_SECONDS, 0);
}

void life_destroy(struct life *life) {
    free(life->bodies);
    guests_destroy(&life->guests);
    clearance_destroy(&life->around.clearance);
    neighbours_destroy(&life->around.neighbours);
    route_destroy(&life->around.route);
}
