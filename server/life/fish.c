#include "server/life/fish.h"

#include "server/life/course.h"
#include "server/life/mood.h"

// Lengths are in the fish's own, and speeds in those a second.
#define SCHOOL_REACH 3.0
#define HALF_WIDTH 0.15
#define HEAD                                                                                                 \
    0.3 // ahead of its centre, and the wrist of its tail behind: the two ends of what may not overlap
#define TAIL 0.36
#define MOST_SLIP 0.5
#define MOST_BEND 2.0 // radians
#define SHALLOW 0.22  // the depth above which it ripples the surface
enum {
    THINKING_TICKS = 3 // between choices of course
};

// For each state. Those in seconds say how long a change takes.
static const struct gait {
    double speed, speed_seconds;
    double most_spin, spin_gain, spin_seconds;
    double effort;
} gaits[] = {
    [FISH_CRUISING] = {.speed = 0.55,
                       .speed_seconds = 0.8,
                       .most_spin = 1.3,
                       .spin_gain = 1.4,
                       .spin_seconds = 0.25,
                       .effort = 0.55},
    [FISH_GLIDING] = {.speed = 0.22,
                      .speed_seconds = 1.1,
                      .most_spin = 1.1,
                      .spin_gain = 1.2,
                      .spin_seconds = 0.3,
                      .effort = 0.1},
    [FISH_DARTING] = {.speed = 3.6,
                      .speed_seconds = 0.14,
                      .most_spin = 9,
                      .spin_gain = 8,
                      .spin_seconds = 0.05,
                      .effort = 1},
    [FISH_APPROACHING] = {.speed = 0.85,
                          .speed_seconds = 0.5,
                          .most_spin = 1.7,
                          .spin_gain = 1.8,
                          .spin_seconds = 0.2,
                          .effort = 0.55},
    [FISH_NIBBLING] = {.speed = 0,
                       .speed_seconds = 0.25,
                       .most_spin = 1,
                       .spin_gain = 1.5,
                       .spin_seconds = 0.25,
                       .effort = 0.3},
};

void fish_start(struct body *body, const struct clearance *clearance) {
    struct fish *fish = &body->fish;
    *fish = (struct fish){.speed = gaits[FISH_GLIDING].speed, .effort = gaits[FISH_CRUISING].effort};
    fish->pace = body_chance(body, 0.8, 1.2);
    fish->time_left = body_chance(body, 0, 3);
    fish->beat = body_chance(body, 0, 2 * PI);
    fish->depth = fish->depth_goal = body_chance(body, 0.1, 0.9);
    body->angle = fish->course = body_chance(body, -PI, PI);
    body->angle = fish->course = course_choose(body, &(struct school){0}, clearance);
}

static void turn(struct body *body, const struct gait *gait, const struct clearance *clearance) {
    struct fish *fish = &body->fish;
    double off = remainder(fish->course - body->angle, 2 * PI);
    // To turn right round, it keeps to the side that it has begun on, or else takes the one with more room.
    if (fabs(off) > 0.75 * PI) {
        double side = fabs(body->spin) > 0.3
                          ? body->spin
                          : vec_cross(vec_at_angle(body->angle),
                                      clearance_slope(clearance, body->at, HEAD * body->size));
        off = copysign(off, side);
    }
    body->spin = eased_toward(body->spin, clamp(gait->spin_gain * off, -gait->most_spin, gait->most_spin),
                              gait->spin_seconds);
    body->angle += body->spin * TICK_SECONDS;
    // Its body lies along the curve that it swims, and curls even when it turns on the spot.
    fish->bend =
        eased_toward(fish->bend, clamp(body->spin / (0.55 + 0.6 * fish->speed), -MOST_BEND, MOST_BEND),
                     gait->spin_seconds / 2);
}

static double beat_in_a_tick(const struct fish *fish) {
    double beats_a_second = 0.55 + 1.25 * fish->speed;
    return 2 * PI * beats_a_second * TICK_SECONDS;
}

// How far it could swim straight on before it met another.
static double room_behind_others(const struct body *body, const struct school *school) {
    struct vec heading = vec_at_angle(body->angle);
    double room = INFINITY;
    for (int i = 0; i < school->count; i++) {
        struct vec apart = vec_scale(vec_sub(school->all[i]->at, body->at), 1 / body->size);
        double ahead = vec_dot(apart, heading);
        if (ahead > 0) {
            room = fmin(room, fmax(ahead - 0.55, 0) +
                                  3 * fmax(fabs(vec_cross(heading, apart)) - 2 * HALF_WIDTH, 0));
        }
    }
    return room;
}

static void thrust(struct body *body, const struct gait *gait, const struct school *school,
                   const struct clearance *clearance) {
    struct fish *fish = &body->fish;
    double wanted = gait->speed * fish->pace;
    if (fish->state == FISH_APPROACHING) {
        double facing = fmax(cos(fish->course - body->angle), 0.2);
        wanted = facing * fmin(wanted, 0.1 + 0.8 * vec_distance(mood_nose(body), fish->goal) / body->size);
    }
    double daring = fish->state == FISH_DARTING ? 3.5 : 1.2; // speed for each length of room ahead
    double safe =
        daring * fmin(course_room(body, clearance, body->angle, 2), 0.16 + room_behind_others(body, school));
    fish->speed = eased_toward(fish->speed, fmin(wanted, safe),
                               fish->speed > safe ? fmin(gait->speed_seconds, 0.2) : gait->speed_seconds);
    fish->effort = eased_toward(fish->effort, gait->effort, 2 * gait->spin_seconds);
    fish->beat += beat_in_a_tick(fish);
}

// The two ends of what may not overlap, and the middle.
static void find_spine(const struct body *body, struct vec spine[3]) {
    spine[0] = vec_along(body->at, vec_at_angle(body->angle + 0.15 * body->fish.bend), HEAD * body->size);
    spine[1] = body->at;
    spine[2] = vec_along(body->at, vec_at_angle(body->angle - 0.2 * body->fish.bend), -TAIL * body->size);
}

// The way out of any overlap, in its own lengths.
static struct vec find_squeeze(const struct body *body, const struct school *school,
                               const struct clearance *clearance) {
    struct vec own[3];
    struct vec out = {0};
    find_spine(body, own);
    for (int i = 0; i < school->count; i++) {
        const struct body *other = school->all[i];
        double sizes = body->size + other->size;
        if (vec_distance(body->at, other->at) > (TAIL + HALF_WIDTH) * sizes) {
            continue;
        }
        struct vec theirs[3];
        find_spine(other, theirs);
        double overlap = 0;
        for (int j = 0; j < 3; j++) {
            overlap =
                fmax(overlap, HALF_WIDTH * sizes -
                                  vec_distance(own[j], vec_nearest_between(theirs[0], theirs[2], own[j])));
            overlap =
                fmax(overlap, HALF_WIDTH * sizes -
                                  vec_distance(theirs[j], vec_nearest_between(own[0], own[2], theirs[j])));
        }
        // Two that meet head on step aside, where pushing each other back would jam them.
        struct vec away = vec_unit(vec_sub(body->at, other->at));
        struct vec heading = vec_at_angle(body->angle);
        away = vec_unit(vec_along(away, heading, 0.9 * fmax(-vec_dot(away, heading), 0)));
        out = vec_along(out, away, overlap / body->size);
    }
    out = vec_limit(out, HALF_WIDTH); // so that a crowd cannot press it into the bank
    for (int j = 0; j < 3; j++) {
        double lack = 2 * HALF_WIDTH - clearance_at(clearance, own[j]) / body->size;
        if (lack > 0) {
            out = vec_along(out,
                            clearance_slope(clearance,
                                            j == 1 ? own[j] : vec_scale(vec_add(own[j], own[1]), 0.5),
                                            HALF_WIDTH * body->size),
                            lack);
        }
    }
    return out;
}

static void dive(struct body *body, const struct school *school) {
    struct fish *fish = &body->fish;
    double goal = fish->depth_goal;
    for (int i = 0; i < school->count; i++) { // those that meet pass over and under
        const struct body *other = school->all[i];
        if (vec_distance(body->at, other->at) < 0.6 * body->size && other->fish.depth < fish->depth) {
            goal = fmax(goal, fmin(other->fish.depth + 0.35, 1));
        }
    }
    double fastest = fish->state == FISH_DARTING ? 0.6 : 0.2;
    fish->dive = eased_toward(fish->dive, clamp(goal - fish->depth, -fastest, fastest), 0.25);
    fish->depth = clamp(fish->depth + fish->dive * TICK_SECONDS, 0, 1);
}

void fish_advance(struct body *body, double shyness, bool is_lured, const struct surroundings *around) {
    struct fish *fish = &body->fish;
    const struct clearance *clearance = &around->clearance;
    struct school school;
    school.count = neighbours_find(&around->neighbours, body, SCHOOL_REACH * body->size, school.all);
    mood_update(body, shyness, is_lured, around);
    fish->meander = eased_toward(fish->meander, body_chance(body, -9, 9), 2.5);
    if ((body->age + body->index) % THINKING_TICKS == 0 || body->deed == DEED_STARTLED) {
        fish->course = course_choose(body, &school, clearance);
    }
    const struct gait *gait = &gaits[fish->state];
    turn(body, gait, clearance);
    thrust(body, gait, &school, clearance);
    dive(body, &school);
    struct vec slip = vec_limit(vec_scale(find_squeeze(body, &school, clearance), 3), MOST_SLIP);
    fish->slip = vec_eased_toward(fish->slip, slip, 0.15);
    struct vec velocity = vec_along(fish->slip, vec_at_angle(body->angle), fish->speed);
    body->was_at = body->at;
    body->at = clearance_step(clearance, body->at, vec_scale(velocity, body->size * TICK_SECONDS));
}

static void dent(struct water *water, const struct clearance *clearance, struct vec at, double radius,
                 double depth) {
    water_drop(water, (const double[]){at.x / clearance->size.x, at.y / clearance->size.y}, radius, depth);
}

void fish_stir(const struct body *body, const struct clearance *clearance, struct water *water) {
    const struct fish *fish = &body->fish;
    if (body->deed == DEED_NIBBLES) {
        dent(water, clearance, mood_nose(body), 0.05 * body->size, 0.008 * body->size);
    }
    // The tail throws a swirl at the end of each swing.
    bool swung = floor(fish->beat / PI) > floor((fish->beat - beat_in_a_tick(fish)) / PI);
    double strength = (1 - fish->depth / SHALLOW) * fish->effort * fish->effort;
    if (swung && strength > 0.05) {
        struct vec spine[3];
        find_spine(body, spine);
        dent(water, clearance, spine[2], 0.07 * body->size, 0.012 * strength * body->size);
    }
}
