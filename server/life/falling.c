#include "server/life/falling.h"

#include "server/life/placing.h"

#define FALLING_TICKS 160
#define SINKING_TICKS 480
#define AWAY_SECONDS 0.5 // in which viewers follow it to its next place, unseen
// In its own sizes.
#define RING_RADIUS 0.22
#define RING_DEPTH 0.022

static double floating_time(struct body *body, double lifetime) {
    return lifetime > 0 ? lifetime * body_chance(body, 0.6, 1.4) : INFINITY;
}

void falling_start(struct body *body, double lifetime, double within) {
    struct floater *floater = &body->floater;
    floater->passage = within > 0 ? 0 : STATE_AFLOAT;
    floater->wait = within > 0 ? within : floating_time(body, lifetime);
    if (isfinite(floater->wait)) {
        floater->wait *= body_chance(body, 0.01, 1);
    }
}

void falling_leave(struct body *body, double within) {
    struct floater *floater = &body->floater;
    if (!floater->is_leaving) {
        floater->is_leaving = true;
        floater->wait = fmin(floater->wait, body_chance(body, 0, within));
    }
}

bool falling_has_left(const struct body *body) {
    return body->floater.is_leaving && fraction(body->floater.passage) == 0;
}

void falling_advance(struct body *body, const struct life *life) {
    struct floater *floater = &body->floater;
    double lifetime = life->groups[body->group].as.group.lifetime;
    double turns = floor(floater->passage);
    double share = floater->passage - turns;
    floater->has_landed = floater->has_jumped = false;
    floater->wait -= TICK_SECONDS;
    if (share == STATE_AFLOAT && !floater->is_leaving && isinf(floater->wait) != (lifetime == 0)) {
        floater->wait = floating_time(body, lifetime); // the group has been given a lifetime, or has lost it
    }
    if (falling_has_left(body) || (floater->wait > 0 && (share == 0 || share == STATE_AFLOAT))) {
        return;
    }
    if (share < STATE_AFLOAT) {
        share = fmin(share + STATE_AFLOAT / FALLING_TICKS, STATE_AFLOAT);
        floater->has_landed = share == STATE_AFLOAT;
        if (floater->has_landed && !floater->is_leaving) {
            floater->wait = floating_time(body, lifetime);
        }
    } else {
        share = fmin(share + (1 - STATE_AFLOAT) / SINKING_TICKS, 1);
    }
    floater->passage = turns + share;
    if (floater->passage >= turns + 1) {
        placing_start(body, life);
        floater->mooring = body->at;
        floater->velocity = floater->flow = (struct vec){0};
        floater->wait = AWAY_SECONDS;
        floater->has_jumped = true;
    }
}

void falling_stir(const struct body *body, struct water *water) {
    if (body->floater.has_landed) {
        water_drop_at(water, body->at, RING_RADIUS * body->size, RING_DEPTH * body->size);
    }
}
