#include "server/life/floater.h"

#include "protocol/scene/measure.h"
#include "server/life/spacing.h"

// Ripples carry a floater the way that their energy goes. In real water that is millimetres, which no
// visitor would notice, so this is its pull for each metre a second of that drift.
#define RIPPLE_PULL 45.0
#define MOORING_PULL 1.6    // for each metre of slack, in metres a second squared
#define MOORING_REACH 1.0   // sizes, beyond which the stem holds it
#define STIFFEST_STEM 200.0 // times MOORING_PULL
// Of the pond's shorter side. The drift leads out of this margin, so that the banks do not fill up.
#define SHORE_SHYNESS 0.06
#define MOST_DRIFT 0.02   // metres a second, of the ripples'
#define MOST_SPIN 4.0     // radians a second, from a push
#define QUIET_SECONDS 0.5 // without a touch, after which the next is news
#define GRIP 0.4          // the share of the way to its finger that a held one goes in a tick
#define GIVE 0.3          // the share of an overlap that is undone in a tick
#define NUDGE 1.2         // by a fish just under it, in the fish's lengths a second squared
#define MOST_SPEED 4.0    // metres a second
#define WAKE_SPEED 0.4    // sizes a second, from which it makes a wake
#define WAKE_RADIUS 0.4   // sizes
#define WAKE_DEPTH 0.06   // sizes, from twice WAKE_SPEED
#define FINGER_PUSH 4.0   // speed for each metre of overlap
#define SPLASH_PUSH 2.0   // speed for each metre of overlap
#define FLOW_SECONDS 0.25 // over which the ripples' drift is smoothed
#define RIGHTING 0.3      // a picture's spin for each radian that it is off upright

static const struct build {
    double size;
    double solid;        // its radius for bumping, in sizes: leaves overlap a little
    double coast;        // seconds in which it loses most of its speed
    double bounce;       // the share of its speed that comes back
    double ripple_share; // of RIPPLE_PULL
    double weight;       // for each square metre
    bool can_be_held, stays_upright;
} builds[] = {
    [BODY_LEAF] = {.size = 0.12, .solid = 0.36, .coast = 1.2, .bounce = 0.1, .ripple_share = 1, .weight = 1},
    [BODY_PETAL] =
        {.size = 0.045, .solid = 0.36, .coast = 0.9, .bounce = 0.1, .ripple_share = 1.3, .weight = 1},
    [BODY_LILY] = {.size = 0.24, .solid = 0.45, .coast = 0.5, .ripple_share = 0.5, .weight = 3},
    [BODY_BALL] = {.size = 0.2,
                   .solid = 0.5,
                   .coast = 1.5,
                   .bounce = 0.6,
                   .ripple_share = 0.25,
                   .weight = 5,
                   .can_be_held = true},
    [BODY_PICTURE] = {.size = 0.5,
                      .solid = 0.5,
                      .coast = 1.2,
                      .bounce = 0.3,
                      .ripple_share = 0.5,
                      .weight = 3,
                      .can_be_held = true,
                      .stays_upright = true},
    [BODY_LANTERN] =
        {.size = 0.17, .solid = 0.7, .coast = 1.8, .bounce = 0.2, .ripple_share = 0.4, .weight = 5},
    [BODY_FOOD] = {.solid = 2, .coast = 0.5, .ripple_share = 0.5},
};

double floater_usual_size(int kind) {
    return builds[kind].size;
}

static double radius_of(const struct body *body) {
    return builds[body->kind].solid * body->size;
}

void floater_start(struct body *body) {
    body->floater = (struct floater){.mooring = body->at};
    body->floater.whim = body_chance(body, 0, 1000);
    body->angle = builds[body->kind].stays_upright ? 0 : body_chance(body, -PI, PI);
}

static double ripple_at(const struct surroundings *around, double x, double y) {
    const struct layer_shape *shape = &around->clearance.shape;
    int column = (int)clamp(x / shape->cell, 0, shape->columns - 1);
    int row = (int)clamp(y / shape->cell, 0, shape->rows - 1);
    return around->ripples.now[row * around->ripples.stride + column];
}

// The way that the ripples under it are travelling, and how strongly. Where water rises, a ripple is moving
// down its slope; where it falls, up.
static struct vec ripple_drift(struct body *body, const struct surroundings *around) {
    struct floater *floater = &body->floater;
    if (!around->ripples.now) {
        floater->height = 0;
        return (struct vec){0};
    }
    struct vec at = body->at;
    double span = around->clearance.shape.cell;
    double rise =
        body->age ? (ripple_at(around, body->was_at.x, body->was_at.y) - floater->height) * TICK_RATE : 0;
    struct vec slope = {ripple_at(around, at.x + span, at.y) - ripple_at(around, at.x - span, at.y),
                        ripple_at(around, at.x, at.y + span) - ripple_at(around, at.x, at.y - span)};
    floater->height = ripple_at(around, at.x, at.y);
    return vec_limit(vec_scale(slope, -rise / (2 * span)), MOST_DRIFT);
}

// The velocity at which it would wander if nothing else moved it. Its way swings by two slow sines, chosen by
// eye.
static struct vec wander(const struct body *body, double drift, const struct clearance *clearance) {
    double time = (double)body->age * TICK_SECONDS;
    double whim = body->floater.whim;
    struct vec way = vec_at_angle(whim + 2.1 * portable_sin(0.047 * time + 3 * whim) +
                                  1.3 * portable_sin(0.113 * time + 7 * whim) + 0.01 * time);
    double shy = SHORE_SHYNESS * fmin(clearance->size.x, clearance->size.y);
    double lack = 1 - (clearance_at(clearance, body->at) - radius_of(body)) / shy;
    if (lack > 0) {
        way = vec_along(way, clearance_slope(clearance, body->at, radius_of(body)), 2 * lack);
    }
    return vec_scale(way, drift);
}

static void note_touch(struct body *body) {
    if (body->floater.quiet_for <= 0) {
        body->deed = DEED_TOUCHED;
    }
    body->floater.quiet_for = QUIET_SECONDS;
}

// A finger that lands on a ball or a picture holds it. Returns whether one does.
static bool follow_holder(struct body *body, const struct surroundings *around) {
    struct floater *floater = &body->floater;
    for (const struct intruder *finger = around->fingers; finger < around->fingers + around->finger_count;
         finger++) {
        double reach = finger->radius + radius_of(body);
        if (floater->held) { // it lags behind a quick finger
            reach += finger->speed * TICK_SECONDS / GRIP + radius_of(body);
        }
        bool has_just_landed = finger->age < 2.5 * TICK_SECONDS;
        if (!finger->is_person && (floater->held || has_just_landed) &&
            vec_distance(finger->from, body->at) < reach) {
            floater->velocity = vec_scale(vec_sub(finger->at, body->at), GRIP * TICK_RATE);
            note_touch(body);
            return true;
        }
    }
    return false;
}

// Gives it at least `speed` along `way`, and turns it by how much the push grazes.
static void push(struct body *body, struct vec way, double speed, double graze) {
    struct floater *floater = &body->floater;
    floater->velocity = vec_along(floater->velocity, way, fmax(speed - vec_dot(floater->velocity, way), 0));
    body->spin = eased_toward(body->spin, clamp(graze / body->size, -MOST_SPIN, MOST_SPIN), 0.1);
    note_touch(body);
}

static void feel_touches(struct body *body, const struct surroundings *around) {
    for (const struct intruder *finger = around->fingers; finger < around->fingers + around->finger_count;
         finger++) {
        struct vec away = vec_sub(body->at, vec_nearest_between(finger->from, finger->at, body->at));
        double overlap = finger->radius + radius_of(body) - vec_length(away);
        if (overlap > 0) {
            struct vec velocity = vec_scale(vec_unit(vec_sub(finger->at, finger->from)), finger->speed);
            struct vec way = vec_unit(vec_sub(body->at, finger->from));
            push(body, way, fmax(vec_dot(velocity, way), 0) + FINGER_PUSH * overlap,
                 vec_cross(velocity, way));
        }
    }
    for (const struct splash *splash = around->splashes; splash < around->splashes + around->splash_count;
         splash++) {
        struct vec away = vec_sub(body->at, splash->at);
        double overlap = splash->radius + radius_of(body) - vec_length(away);
        if (overlap > 0) {
            push(body, vec_unit(away), SPLASH_PUSH * overlap, 0);
        }
    }
}

// A fish's head pushes it aside, the harder the nearer to the surface that is.
static void feel_fish(struct body *body, const struct surroundings *around) {
    for (int i = 0; i < around->riser_count; i++) {
        const struct body *fish = around->risers[i];
        double reach = radius_of(body) + FISH_HALF_WIDTH * fish->size;
        struct vec apart = vec_sub(body->at, fish->at);
        if (vec_dot(apart, apart) > squared(reach + FISH_HEAD * fish->size)) {
            continue;
        }
        struct vec away = vec_sub(body->at, spacing_spine(fish).head);
        double strength = fmax(1 - vec_length(away) / reach, 0) * (1 - fish->fish.depth / FISH_SHALLOW);
        struct vec way = vec_along(vec_unit(away), vec_at_angle(fish->angle), 0.5);
        body->floater.velocity =
            vec_along(body->floater.velocity, way, NUDGE * strength * fish->size * TICK_SECONDS);
        body->spin += NUDGE * strength * vec_cross(vec_at_angle(fish->angle), vec_unit(away)) * TICK_SECONDS;
    }
}

static void float_freely(struct body *body, double drift, const struct clearance *clearance) {
    const struct build *build = &builds[body->kind];
    struct floater *floater = &body->floater;
    struct vec pull = vec_scale(vec_sub(wander(body, drift, clearance), floater->velocity), 1 / build->coast);
    pull = vec_along(pull, floater->flow, RIPPLE_PULL * build->ripple_share);
    if (body->kind == BODY_LILY) {
        struct vec slack = vec_sub(floater->mooring, body->at);
        double taut = fmax(vec_length(slack) / (MOORING_REACH * body->size), 1);
        double stiffness = fmin(portable_pow(taut, 8), STIFFEST_STEM);
        pull = vec_along(pull, slack, MOORING_PULL * stiffness);
    }
    floater->velocity = vec_along(floater->velocity, pull, TICK_SECONDS);
    double turning =
        drift / body->size * portable_sin(0.09 * (double)body->age * TICK_SECONDS + floater->whim);
    body->spin =
        eased_toward(body->spin, build->stays_upright ? -RIGHTING * remainder(body->angle, 2 * PI) : turning,
                     build->coast);
}

void floater_advance(struct body *body, double drift, const struct surroundings *around) {
    struct floater *floater = &body->floater;
    floater->flow = vec_eased_toward(floater->flow, ripple_drift(body, around), FLOW_SECONDS);
    floater->quiet_for -= TICK_SECONDS;
    floater->held = builds[body->kind].can_be_held && follow_holder(body, around);
    if (!floater->held) {
        float_freely(body, drift, &around->clearance);
        feel_touches(body, around);
        feel_fish(body, around);
    }
    floater->velocity = vec_limit(floater->velocity, MOST_SPEED);
    body->was_at = body->at;
    body->at = clearance_step(&around->clearance, body->at, vec_scale(floater->velocity, TICK_SECONDS));
    body->angle += body->spin * TICK_SECONDS;
}

static double weight_of(const struct body *body) {
    return builds[body->kind].weight * body->size * body->size;
}

static void collide(struct body *body, struct body *other, const struct clearance *clearance) {
    struct vec apart = vec_sub(other->at, body->at);
    double overlap = radius_of(body) + radius_of(other) - vec_length(apart);
    if (overlap <= 0) {
        return;
    }
    struct vec way = apart.x == 0 && apart.y == 0 ? vec_at_angle(other->floater.whim) : vec_unit(apart);
    double own_share = weight_of(other) / (weight_of(body) + weight_of(other));
    double closing = fmax(vec_dot(vec_sub(body->floater.velocity, other->floater.velocity), way), 0);
    double change = closing * (1 + fmin(builds[body->kind].bounce, builds[other->kind].bounce));
    body->floater.velocity = vec_along(body->floater.velocity, way, -change * own_share);
    other->floater.velocity = vec_along(other->floater.velocity, way, change * (1 - own_share));
    body->at = clearance_step(clearance, body->at, vec_scale(way, -GIVE * overlap * own_share));
    other->at = clearance_step(clearance, other->at, vec_scale(way, GIVE * overlap * (1 - own_share)));
}

void floater_meet_shore(struct body *body, const struct clearance *clearance) {
    double overlap = radius_of(body) - clearance_at(clearance, body->at);
    if (overlap > 0) {
        struct vec out = clearance_slope(clearance, body->at, radius_of(body) / 2);
        double closing = fmax(-vec_dot(body->floater.velocity, out), 0);
        body->floater.velocity =
            vec_along(body->floater.velocity, out, closing * (1 + builds[body->kind].bounce));
        body->at = vec_along(body->at, out, fmin(overlap, radius_of(body) / 2));
    }
}

void floater_bump(struct body *body, const struct surroundings *around) {
    struct body *near[MAX_NEIGHBOURS];
    int count = neighbours_find(&around->neighbours, body, 2 * radius_of(body), near);
    for (int i = 0; i < count; i++) {
        // The larger of each pair is sure to find the other, so it alone deals with them.
        if (radius_of(near[i]) < radius_of(body) ||
            (radius_of(near[i]) == radius_of(body) && near[i] > body)) {
            collide(body, near[i], &around->clearance);
        }
    }
    floater_meet_shore(body, &around->clearance);
}

bool floater_stir(const struct body *body, struct water *water) {
    double speed = vec_distance(body->at, body->was_at) * TICK_RATE / body->size;
    if (body->kind != BODY_BALL || speed <= WAKE_SPEED) {
        return false;
    }
    double from[2];
    double to[2];
    measure_in_shares(&water->scene.settings, body->was_at, from);
    measure_in_shares(&water->scene.settings, body->at, to);
    water_furrow(water, from, to, WAKE_RADIUS * body->size,
                 WAKE_DEPTH * body->size * fmin(speed / WAKE_SPEED - 1, 1));
    return true;
}
