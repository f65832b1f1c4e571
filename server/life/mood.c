#include "server/life/mood.h"

#include "server/life/appetite.h"

// Lengths are in the fish's own, and speeds in those a second.
#define NOSE 0.42 // ahead of its centre
#define FAST_FINGER 1.2
#define STILL_FINGER 0.4
#define CURIOUS_REACH 6.0
#define NIBBLE_REACH 0.2   // from its nose to the finger's edge
#define LURE_REACH 0.45    // from its nose to the lure
#define STROLLER_SPEED 2.0 // up to which it follows someone
#define STROLLER_REACH 3.5
#define TRAIL 0.6        // behind the legs, where it makes for
#define GREED 0.25       // while it feeds, it flees only what is within this share of the usual reach
#define RISING_REACH 2.5 // from food, at which it comes to the surface
#define CALLED_HURRY 1.0 // its added speed, while the caller is far off
#define LEAVING_HURRY 0.8
#define JADED_SECONDS 6.0    // a crowd would otherwise keep it in a panic
#define SETTLING_SECONDS 0.6 // after a finger lands
#define LEAST_FEAR_REACH 0.6
#define SHY_FEAR_REACH 2.6   // added at a `shyness` of 1
#define SHORTEST_DART 0.3    // seconds, from the last fright
#define NIBBLING_SLACK 1.5   // times the reach, within which one that nibbles goes on
#define NIBBLING_BOREDOM 3.0 // how much sooner its patience runs out, which makes way for others
// Depths run from 0 at the surface to 1 at the floor.
#define FLEEING_DEPTH 0.75
#define APPROACHING_DEPTH 0.3
#define NIBBLING_DEPTH 0.25 // the deepest from which it reaches the surface
#define FEEDING_DEPTH 0.2

// Each time that one of these begins, its length is drawn from the range.
static const struct spell {
    double shortest, longest; // seconds
} cruise = {1.5, 4}, glide = {0.9, 2.4}, dart = {0.5, 0.85}, between_bites = {0.5, 1.3}, curiosity = {14, 22},
  boredom = {5, 10};

struct vec mood_nose(const struct body *body) {
    return vec_along(body->at, vec_at_angle(body->angle), NOSE * body->size);
}

static double seconds_of(struct body *body, struct spell spell) {
    return body_chance(body, spell.shortest, spell.longest);
}

static void begin(struct body *body, enum fish_state state, struct spell spell) {
    body->fish.state = state;
    body->fish.time_left = seconds_of(body, spell);
}

// Sets `from` to the nearest thing to fear, if there is one.
static bool find_threat(const struct body *body, double shyness, const struct surroundings *around,
                        struct vec *from) {
    double reach = shyness > 0
                       ? (LEAST_FEAR_REACH + SHY_FEAR_REACH * shyness) * body->size / (1 + body->fish.jaded)
                       : -INFINITY;
    reach *= body->fish.state == FISH_FEEDING ? GREED : 1;
    double nearest = reach;
    for (const struct splash *splash = around->splashes; splash < around->splashes + around->splash_count;
         splash++) {
        double gap = vec_distance(splash->at, body->at) - splash->radius;
        if (gap < nearest) {
            nearest = gap;
            *from = splash->at;
        }
    }
    for (const struct intruder *finger = around->fingers; finger < around->fingers + around->finger_count;
         finger++) {
        if (finger->is_person ? finger->pace == PACE_RUNNING : finger->speed > FAST_FINGER * body->size) {
            struct vec closest = vec_nearest_between(finger->from, finger->at, body->at);
            double gap = vec_distance(closest, body->at) - finger->radius;
            if (gap < nearest) {
                nearest = gap;
                *from = closest;
            }
        }
    }
    return nearest < reach;
}

static void flee(struct body *body, double shyness, struct vec from) {
    struct fish *fish = &body->fish;
    if (fish->state != FISH_DARTING) {
        body->deed = body->deed == DEED_RELEASED ? DEED_RELEASED : DEED_STARTLED;
        fish->jaded += 1;
        begin(body, FISH_DARTING, dart);
    }
    fish->goal = vec_unit(vec_sub(body->at, from));
    fish->time_left = fmax(fish->time_left, SHORTEST_DART);
    fish->aloof_for = fmax(fish->aloof_for, 1 + 3 * shyness);
    fish->depth_goal = fmax(fish->depth_goal, FLEEING_DEPTH);
}

static bool is_strolling(const struct intruder *legs, const struct body *body) {
    return legs->is_person && legs->pace == PACE_WALKING && legs->speed < STROLLER_SPEED * body->size &&
           vec_distance(legs->at, body->at) < STROLLER_REACH * body->size;
}

static bool is_still(const struct intruder *finger, const struct body *body) {
    return finger->is_person ? finger->pace == PACE_STANDING : finger->speed < STILL_FINGER * body->size;
}

// The nearest finger that is still, or person who stands or strolls.
static const struct intruder *find_curiosity(const struct body *body, const struct surroundings *around) {
    const struct intruder *nearest = NULL;
    double least = CURIOUS_REACH * body->size;
    for (const struct intruder *finger = around->fingers; finger < around->fingers + around->finger_count;
         finger++) {
        double distance = vec_distance(finger->at, body->at);
        if ((is_still(finger, body) || is_strolling(finger, body)) && finger->age > SETTLING_SECONDS &&
            distance < least) {
            least = distance;
            nearest = finger;
        }
    }
    return nearest;
}

// `reach` is how near its nose must be to nibble.
static void come_to(struct body *body, struct vec goal, double reach) {
    struct fish *fish = &body->fish;
    double distance = vec_distance(mood_nose(body), goal);
    bool was_nibbling = fish->state == FISH_NIBBLING;
    fish->goal = goal;
    fish->depth_goal = distance < body->size ? 0 : APPROACHING_DEPTH;
    fish->state = distance < (was_nibbling ? NIBBLING_SLACK : 1) * reach ? FISH_NIBBLING : FISH_APPROACHING;
    fish->time_left = 0;
    fish->next_bite -= TICK_SECONDS;
    if (fish->state == FISH_NIBBLING && fish->next_bite <= 0 && fish->depth < NIBBLING_DEPTH) {
        body->deed = DEED_NIBBLES;
        fish->next_bite = seconds_of(body, between_bites);
    }
}

static bool follow_finger(struct body *body, const struct surroundings *around) {
    struct fish *fish = &body->fish;
    const struct intruder *finger = fish->aloof_for > 0 ? NULL : find_curiosity(body, around);
    if (!finger) {
        fish->patience = 0;
        return false;
    }
    if (fish->patience == 0) {
        fish->patience = seconds_of(body, curiosity);
    }
    fish->patience -= (fish->state == FISH_NIBBLING ? NIBBLING_BOREDOM : 1) * TICK_SECONDS;
    if (fish->patience <= 0) {
        fish->aloof_for = seconds_of(body, boredom);
    }
    if (is_still(finger, body)) {
        come_to(body, finger->at, finger->radius + NIBBLE_REACH * body->size);
    } else {
        come_to(body, vec_along(finger->at, vec_unit(finger->velocity), -finger->radius - TRAIL * body->size),
                0);
        fish->escort = finger->speed / body->size;
    }
    return true;
}

static bool follow_lure(struct body *body, const struct route *route, const struct surroundings *around) {
    struct vec goal = route->goal;
    struct vec ahead = goal;
    double distance = vec_distance(goal, body->at);
    bool in_sight = clearance_is_open(&around->clearance, body->at, goal, 0.1 * body->size);
    if (!in_sight && !route_follow(route, &around->clearance, body->at, body->size, &ahead)) {
        return false;
    }
    come_to(body, goal, in_sight ? LURE_REACH * body->size : 0);
    if (!in_sight) { // far along the way there, so that it does not slow down for each bend
        body->fish.goal = vec_along(body->at, vec_unit(vec_sub(ahead, body->at)), 3 * body->size);
    }
    if (body->fish.is_called && distance > 2 * body->size) {
        body->fish.escort = CALLED_HURRY;
    }
    return true;
}

static void go_for(struct body *body, struct body *pellet) {
    struct fish *fish = &body->fish;
    fish->state = FISH_FEEDING;
    fish->goal = pellet->at;
    fish->depth_goal = vec_distance(pellet->at, body->at) < RISING_REACH * body->size ? 0 : FEEDING_DEPTH;
    fish->time_left = 0;
    fish->next_bite = fmax(fish->next_bite - TICK_SECONDS, 0);
    appetite_gulp(body, mood_nose(body), pellet);
}

static void roam(struct body *body) {
    struct fish *fish = &body->fish;
    if (fish->time_left > 0) {
        return;
    }
    if (fish->state == FISH_CRUISING || fish->state == FISH_DARTING) {
        begin(body, FISH_GLIDING, glide);
        return;
    }
    begin(body, FISH_CRUISING, cruise);
    if (body_chance(body, 0, 1) < 0.5) {
        fish->depth_goal = fmax(body_chance(body, -0.15, 1), 0); // about one in eight is the very surface
    }
}

void mood_update(struct body *body, double shyness, const struct route *lure,
                 const struct surroundings *around) {
    struct fish *fish = &body->fish;
    fish->time_left -= TICK_SECONDS;
    fish->aloof_for -= TICK_SECONDS;
    fish->escort = 0;
    fish->jaded = eased_toward(fish->jaded, 0, JADED_SECONDS);
    struct body *pellet = appetite_choose(body, around);
    if (fish->gone > 0) {
        fish->state = FISH_CRUISING;
        fish->depth_goal = 1;
        fish->escort = LEAVING_HURRY;
        return;
    }
    if (fish->is_called && follow_lure(body, lure, around)) {
        return;
    }
    struct vec threat = {0};
    if (find_threat(body, shyness, around, &threat)) {
        flee(body, shyness, threat);
    }
    if (fish->state == FISH_DARTING && fish->time_left > 0) {
        return;
    }
    if (pellet) {
        go_for(body, pellet);
    } else if (!follow_finger(body, around) && !(lure && follow_lure(body, lure, around))) {
        roam(body);
    }
}
