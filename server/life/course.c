#include "server/life/course.h"

// Lengths are in the fish's own. The weights were chosen by eye.
#define SHORE_MARGIN 0.3
#define LEAST_SHORE_MARGIN 0.05
#define LOOK_AHEAD 1.6
#define SHORTEST_LOOK 0.05
#define LONGEST_INTENT_LOOK 0.8 // while it has a destination
#define PERSONAL_SPACE 0.9
#define FORESIGHT_SECONDS 0.7
// How much it minds each thing, where its own wish counts 1.
#define EVASION 2.5    // legs that are upon it
#define ALIGNMENT 0.11 // a neighbour's heading, for up to MOST_COMPANIONS
#define COHESION 0.05  // being near a neighbour, for up to MOST_COMPANIONS
#define MOST_COMPANIONS 2
#define OPEN_WATER 0.3
#define STEADINESS 0.6 // keeping its course, when its way is blocked
#define BLOCKAGE 5.0
#define ROAMING_SHUN 1.3 // keeping clear of other fish, in each of its moods
#define DARTING_SHUN 0.6
#define APPROACHING_SHUN 0.5
#define FEEDING_SHUN 0.15
enum {
    DIRECTIONS = 16
};

double course_room(const struct body *body, const struct clearance *clearance, double angle, double longest) {
    // One that is too close to a shore already may go any way that is no closer.
    double margin = clamp(0.9 * clearance_at(clearance, body->at), LEAST_SHORE_MARGIN * body->size,
                          SHORE_MARGIN * body->size);
    return clearance_run(clearance, body->at, vec_at_angle(angle), margin, longest * body->size) / body->size;
}

static struct vec foreseen(const struct body *body) {
    return vec_along(body->at, vec_sub(body->at, body->was_at), FORESIGHT_SECONDS * TICK_RATE);
}

// Away from where others are, and from where they will be.
static struct vec shun(const struct body *body, const struct school *school) {
    struct vec away = {0};
    for (int i = 0; i < school->count; i++) {
        const struct body *other = school->all[i];
        struct vec now = vec_sub(body->at, other->at);
        struct vec closest =
            vec_nearest_between(now, vec_sub(foreseen(body), foreseen(other)), (struct vec){0});
        double space = PERSONAL_SPACE * (body->size + other->size) / 2;
        double crowding = fmax(1 - vec_length(closest) / space, 0);
        away = vec_along(away, vec_unit(vec_along(closest, now, 0.3)), crowding);
    }
    return vec_limit(away, 1);
}

static struct vec keep_company(const struct body *body, const struct school *school) {
    struct vec headings = {0};
    struct vec toward = {0};
    for (int i = 0; i < school->count; i++) {
        const struct body *other = school->all[i];
        if (other->group == body->group) {
            headings = vec_add(headings, vec_unit(vec_sub(other->at, other->was_at)));
            toward = vec_add(toward, vec_unit(vec_sub(other->at, body->at)));
        }
    }
    return vec_along(vec_scale(vec_limit(headings, MOST_COMPANIONS), ALIGNMENT),
                     vec_limit(toward, MOST_COMPANIONS), COHESION);
}

// Without this it would follow the bank for ever, where it is least seen.
static struct vec seek_open_water(const struct body *body, const struct clearance *clearance) {
    double nearness = fmax(1 - clearance_at(clearance, body->at) / (LOOK_AHEAD * body->size), 0);
    return vec_scale(clearance_slope(clearance, body->at, body->size / 2), OPEN_WATER * nearness);
}

static struct vec wish(const struct body *body, const struct school *school,
                       const struct clearance *clearance) {
    const struct fish *fish = &body->fish;
    switch (fish->state) {
    case FISH_DARTING:
        return vec_along(fish->goal, shun(body, school), DARTING_SHUN);
    case FISH_APPROACHING:
        return vec_along(vec_unit(vec_sub(fish->goal, body->at)), shun(body, school), APPROACHING_SHUN);
    case FISH_FEEDING:
        return vec_along(vec_unit(vec_sub(fish->goal, body->at)), shun(body, school), FEEDING_SHUN);
    case FISH_NIBBLING:
        return vec_sub(fish->goal, body->at);
    default:
        break;
    }
    struct vec whim = vec_add(vec_at_angle(body->angle + fish->meander), seek_open_water(body, clearance));
    return vec_along(vec_add(whim, keep_company(body, school)), shun(body, school), ROAMING_SHUN);
}

double course_choose(const struct body *body, const struct school *school,
                     const struct clearance *clearance) {
    const struct fish *fish = &body->fish;
    double wished = vec_angle(vec_along(vec_unit(wish(body, school, clearance)), fish->evading, EVASION));
    double look = LOOK_AHEAD;
    if (fish_has_destination(fish)) { // what is past that is no matter
        double from_nose = vec_distance(fish->goal, body->at) / body->size - 0.5;
        look = clamp(from_nose, SHORTEST_LOOK, LONGEST_INTENT_LOOK);
    }
    if (course_room(body, clearance, wished, look) >= look) {
        return wished;
    }
    // Favouring the last course keeps it from wavering between two ways round.
    double best = wished;
    double best_score = -INFINITY;
    for (int i = 0; i < DIRECTIONS; i++) {
        double angle = fish->course + 2 * PI * i / DIRECTIONS;
        double blocked = 1 - course_room(body, clearance, angle, look) / look;
        double score = portable_cos(angle - wished) + STEADINESS * portable_cos(angle - fish->course) -
                       BLOCKAGE * blocked;
        if (score > best_score) {
            best_score = score;
            best = angle;
        }
    }
    return remainder(best, 2 * PI);
}
