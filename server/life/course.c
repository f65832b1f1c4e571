#include "server/life/course.h"

// Lengths are in the fish's own. The weights were chosen by eye.
#define SHORE_MARGIN 0.3
#define LOOK_AHEAD 1.6
#define PERSONAL_SPACE 0.9
#define FORESIGHT_SECONDS 0.7
#define EVASION 2.5 // how much more it minds legs that are upon it than its own wish
enum {
    DIRECTIONS = 16
};

double course_room(const struct body *body, const struct clearance *clearance, double angle, double longest) {
    // One that is too close to a shore already may go any way that is no closer.
    double margin =
        clamp(0.9 * clearance_at(clearance, body->at), 0.05 * body->size, SHORE_MARGIN * body->size);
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
    return vec_along(vec_scale(vec_limit(headings, 2), 0.11), vec_limit(toward, 2), 0.05);
}

// Or it would follow the bank for ever, where it is least seen.
static struct vec seek_open_water(const struct body *body, const struct clearance *clearance) {
    double nearness = fmax(1 - clearance_at(clearance, body->at) / (LOOK_AHEAD * body->size), 0);
    return vec_scale(clearance_slope(clearance, body->at, body->size / 2), 0.3 * nearness);
}

static struct vec wish(const struct body *body, const struct school *school,
                       const struct clearance *clearance) {
    const struct fish *fish = &body->fish;
    switch (fish->state) {
    case FISH_DARTING:
        return vec_along(fish->goal, shun(body, school), 0.6);
    case FISH_APPROACHING:
        return vec_along(vec_unit(vec_sub(fish->goal, body->at)), shun(body, school), 0.5);
    case FISH_FEEDING:
        return vec_along(vec_unit(vec_sub(fish->goal, body->at)), shun(body, school), 0.15);
    case FISH_NIBBLING:
        return vec_sub(fish->goal, body->at);
    default:
        break;
    }
    struct vec whim = vec_add(vec_at_angle(body->angle + fish->meander), seek_open_water(body, clearance));
    return vec_along(vec_add(whim, keep_company(body, school)), shun(body, school), 1.3);
}

double course_choose(const struct body *body, const struct school *school,
                     const struct clearance *clearance) {
    const struct fish *fish = &body->fish;
    double wished = vec_angle(vec_along(vec_unit(wish(body, school, clearance)), fish->evading, EVASION));
    double look = LOOK_AHEAD;
    bool has_goal =
        fish->state == FISH_APPROACHING || fish->state == FISH_NIBBLING || fish->state == FISH_FEEDING;
    if (has_goal) { // what is past that is no matter
        look = clamp(vec_distance(fish->goal, body->at) / body->size - 0.5, 0.05, 0.8);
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
        double score = portable_cos(angle - wished) + 0.6 * portable_cos(angle - fish->course) - 5 * blocked;
        if (score > best_score) {
            best_score = score;
            best = angle;
        }
    }
    return remainder(best, 2 * PI);
}
