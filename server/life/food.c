#include "server/life/food.h"

#include "server/life/floater.h"
#include "server/life/placing.h"

#define FALLING_TICKS 14
#define SINKING_TICKS 150
#define FLOATING_SECONDS 20.0
#define PATTER_SECONDS 0.3 // over which a handful lands
// In a pellet's own sizes.
#define SCATTER 3.2 // times the root of how many there are
#define DRIFT 0.6   // a second
#define RING_RADIUS 0.7
#define RING_DEPTH 0.1
#define GULP_RADIUS 1.3
#define GULP_DEPTH 0.22

static int count_places(const struct life *life) {
    return life->around.pellets ? MAX_PELLETS : 0;
}

void food_throw(struct life *life, const double at[2], int count) {
    life->handfuls++;
    for (int i = 0, thrown = 0; i < count_places(life) && thrown < count; i++) {
        struct body *pellet = &life->around.pellets[i];
        if (!pellet->floater.is_thrown && pellet->deed == DEED_NONE) {
            pellet->age = 0;
            pellet->random = life->handfuls * MAX_PELLETS + (uint64_t)thrown++;
            pellet->floater = (struct floater){.mooring = life_in_metres(life, at),
                                               .handful = count,
                                               .passage = pellet->floater.passage,
                                               .is_thrown = true};
        }
    }
}

int food_count(const struct life *life) {
    int count = 0;
    for (int i = 0; i < count_places(life); i++) {
        count += life->around.pellets[i].floater.is_thrown;
    }
    return count;
}

void food_settle(struct life *life) {
    for (int i = 0; i < count_places(life); i++) {
        struct body *pellet = &life->around.pellets[i];
        if (!pellet->floater.is_thrown) {
            continue;
        }
        const struct group_look *look = &life->look.groups[pellet->group];
        pellet->size = life_body_size(look, &(uint64_t){life_body_seed(look, i)});
        if (!pellet->age) {
            struct body trial = *pellet; // whose chances are the same at every update
            placing_put(&trial, &life->around.clearance, pellet->floater.mooring,
                        SCATTER * look->size * sqrt(pellet->floater.handful), NULL, 0);
            pellet->at = pellet->was_at = trial.at;
        }
    }
}

static void take_away(struct body *pellet) {
    pellet->floater = (struct floater){.passage = floor(pellet->floater.passage) + 1, .has_jumped = true};
    pellet->was_at = pellet->at;
}

static void fall_or_sink(struct body *pellet) {
    struct floater *floater = &pellet->floater;
    double turns = floor(floater->passage);
    double share = floater->passage - turns;
    floater->wait -= TICK_SECONDS;
    if (floater->wait > 0) {
        return;
    }
    if (share < STATE_AFLOAT) {
        share = fmin(share + STATE_AFLOAT / FALLING_TICKS, STATE_AFLOAT);
        floater->has_landed = share == STATE_AFLOAT;
        floater->wait = floater->has_landed ? FLOATING_SECONDS * body_chance(pellet, 0.8, 1.2) : 0;
    } else {
        share += (1 - STATE_AFLOAT) / SINKING_TICKS;
    }
    if (share < 1) {
        floater->passage = turns + share;
    } else {
        take_away(pellet);
    }
}

static void advance(struct body *pellet, const struct surroundings *around) {
    struct floater *floater = &pellet->floater;
    if (pellet->deed == DEED_EATEN || pellet->size == 0) {
        take_away(pellet);
        return;
    }
    if (!pellet->age) {
        floater->has_jumped = true;
        floater->whim = body_chance(pellet, 0, 1000);
        floater->wait = body_chance(pellet, 2 * TICK_SECONDS, PATTER_SECONDS);
    }
    fall_or_sink(pellet);
    if (body_is_there(pellet)) {
        floater_advance(pellet, DRIFT * pellet->size, around);
        floater_meet_shore(pellet, &around->clearance);
        pellet->deed = DEED_NONE; // being touched is no news
    }
}

void food_advance(struct life *life) {
    for (int i = 0; i < count_places(life); i++) {
        struct body *pellet = &life->around.pellets[i];
        pellet->floater.has_landed = pellet->floater.has_jumped = false;
        if (pellet->floater.is_thrown) {
            advance(pellet, &life->around);
        } else {
            pellet->size = 0; // a tick late, for the ring of one that was gulped
        }
    }
}

void food_stir(const struct body *pellet, struct water *water) {
    if (pellet->deed == DEED_EATEN) {
        water_drop_at(water, pellet->at, GULP_RADIUS * pellet->size, GULP_DEPTH * pellet->size);
    } else if (pellet->floater.has_landed) {
        water_drop_at(water, pellet->at, RING_RADIUS * pellet->size, RING_DEPTH * pellet->size);
    }
}
