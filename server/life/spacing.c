#include "server/life/spacing.h"

#include "common/mem.h"

// In a fish's own lengths.
#define HALF_TRUNK 0.135   // which gives way to nothing
#define MOST_REBOUND 0.045 // in a tick
#define HEAD_BEND 0.15     // the share of its bend by which its head turns from its heading
#define TAIL_BEND 0.2
#define SIDESTEP 0.9 // the share of a push from ahead that is dropped

struct spine spacing_spine(const struct body *body) {
    return (struct spine){
        .head = vec_along(body->at, vec_at_angle(body->angle + HEAD_BEND * body->fish.bend),
                          FISH_HEAD * body->size),
        .middle = body->at,
        .tail = vec_along(body->at, vec_at_angle(body->angle - TAIL_BEND * body->fish.bend),
                          -FISH_TAIL * body->size),
    };
}

static struct vec shorter(struct vec a, struct vec b) {
    return vec_dot(a, a) <= vec_dot(b, b) ? a : b;
}

// The shortest way from a spine to one of another's three points.
static struct vec reach_out(const struct spine *from, const struct spine *to) {
    const struct vec points[] = {to->head, to->middle, to->tail};
    struct vec shortest = {INFINITY, 0};
    for (int i = 0; i < COUNT_OF(points); i++) {
        shortest =
            shorter(shortest, vec_sub(points[i], vec_nearest_between(from->head, from->tail, points[i])));
    }
    return shortest;
}

// From the other's spine to its own, where they are closest. It is infinite if they are far apart.
static struct vec find_gap(const struct body *body, const struct spine *own, const struct body *other) {
    if (vec_distance(body->at, other->at) > (FISH_TAIL + FISH_HALF_WIDTH) * (body->size + other->size)) {
        return (struct vec){INFINITY, 0};
    }
    struct spine theirs = spacing_spine(other);
    return shorter(reach_out(&theirs, own), vec_scale(reach_out(own, &theirs), -1));
}

static struct vec out_of_fish(const struct body *body, const struct spine *own, const struct school *school) {
    struct vec out = {0};
    for (int i = 0; i < school->count; i++) {
        const struct body *other = school->all[i];
        double overlap =
            FISH_HALF_WIDTH * (body->size + other->size) - vec_length(find_gap(body, own, other));
        if (overlap > 0) {
            // Two that meet head on step aside, where pushing each other back would jam them.
            struct vec away = vec_unit(vec_sub(body->at, other->at));
            struct vec heading = vec_at_angle(body->angle);
            away = vec_unit(vec_along(away, heading, SIDESTEP * fmax(-vec_dot(away, heading), 0)));
            out = vec_along(out, away, overlap / body->size);
        }
    }
    return out;
}

// Other fish count for less than the bank, so that they cannot press it into that.
struct vec spacing_squeeze(const struct body *body, const struct school *school,
                           const struct surroundings *around) {
    struct spine own = spacing_spine(body);
    struct vec out = vec_limit(out_of_fish(body, &own, school), FISH_HALF_WIDTH);
    const struct vec points[] = {own.head, own.middle, own.tail};
    for (int i = 0; i < COUNT_OF(points); i++) {
        double lack = 2 * FISH_HALF_WIDTH - clearance_at(&around->clearance, points[i]) / body->size;
        if (lack > 0) {
            struct vec halfway = vec_scale(vec_add(points[i], own.middle), 0.5);
            out = vec_along(out, clearance_slope(&around->clearance, halfway, FISH_HALF_WIDTH * body->size),
                            lack);
        }
    }
    return out;
}

// Whether one's ends are on opposite sides of the other's line.
static bool straddles(const struct spine *one, const struct spine *other) {
    struct vec line = vec_sub(other->head, other->tail);
    return vec_cross(line, vec_sub(one->head, other->tail)) *
               vec_cross(line, vec_sub(one->tail, other->tail)) <
           0;
}

struct vec spacing_rebound(const struct body *body, const struct school *school) {
    struct spine own = spacing_spine(body);
    struct vec out = {0};
    for (int i = 0; i < school->count; i++) {
        const struct body *other = school->all[i];
        struct vec gap = find_gap(body, &own, other);
        double overlap = HALF_TRUNK * (body->size + other->size) - vec_length(gap);
        if (overlap > 0) {
            struct spine theirs = spacing_spine(other);
            // An end that has gone through must come back the way that it went.
            bool crossed = straddles(&own, &theirs) && straddles(&theirs, &own);
            out = vec_along(out, vec_unit(gap), crossed ? -overlap : overlap);
        }
    }
    return vec_limit(out, MOST_REBOUND * body->size);
}
