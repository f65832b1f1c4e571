#include "server/life/fish.h"

#include "protocol/scene/measure.h"
#include "server/life/legs.h"
#include "server/life/mood.h"
#include "server/life/spacing.h"

// Lengths are in the fish's own, and speeds in those a second. All were chosen by eye.
#define SCHOOL_REACH 3.0
#define MOST_SLIP 0.5
#define MOST_SHOVE 1.2    // by legs
#define HURRY 1.4         // its added speed, to get out of someone's way
#define MOST_BEND 2.0     // radians
#define MOUTHING 0.08     // the depth above which it gulps as it goes
#define BITE_SECONDS 0.35 // for which its mouth is open before a bite
#define GAPING_REACH 0.45 // from food, at which it opens its mouth
#define LUNGE 2.6         // its speed for each length that is left to its food
#define FEEDING_RISE 3.0  // how much sooner it reaches the depth that it wants

// Turning. Spins are in radians a second.
#define ABOUT_TURN (0.75 * PI) // a change of course beyond which it turns right round
#define BEGUN_SPIN 0.3         // at which it has chosen the side for that
#define CURL_SPEED 0.55        // its body bends as if it swam this fast, and
#define CURL_SHARE 0.6         // this share of its true speed faster
#define WHIM 9.0               // radians: the range of the chances from which its meander is smoothed
#define WHIM_SECONDS 2.5

// Swimming.
#define IDLE_BEATS 0.55 // of its tail, a second
#define BEATS_A_LENGTH 1.25
#define LEAST_FACING 0.2 // the share of its speed that it keeps while its course is behind it
#define CREEP 0.1        // its speed at the end of an approach
#define APPROACH 0.8     // and what each length that is left adds
#define LUNGE_END 0.2    // likewise at its food
#define CAUTION 1.2      // its most speed, for each length of room ahead
#define DARING 3.5       // likewise when it is hasty
#define ROOM_HEEDED 2.0
#define CLOSE_BEHIND 0.55 // from its centre to another's, at which it has no room left
#define NUDGING_ROOM 0.16 // that it takes even so
#define PASSING_ROOM 3.0  // that it gains, for each length that another is clear to one side
#define BRAKING_SECONDS 0.2
#define HASTY_ESCORT 3.0 // the speed of someone whom it needs all its nimbleness to follow

// Giving way, in speed for each length of overlap.
#define SLIP_GAIN 3.0
#define SHOVE_GAIN 4.0
#define SLIP_SECONDS 0.15

// Diving, in shares of its deepest.
#define PASSING_REACH 0.6 // lengths from a shallower fish, at which it goes under that
#define PASSING_DEPTH 0.35
#define CALM_DIVE 0.2 // a second
#define HASTY_DIVE 0.6
#define DIVE_SECONDS 0.25

// Its mouth.
#define GULP_BEATS 2.0 // of its tail, for each gulp as it goes
#define GULP_SHARE 0.4 // of that time, for which it is open
#define OPENING 5.0    // times a second
#define CLOSING 8.0

#define LEAST_SWIRL 0.05 // of the strongest
#define DROP_TICKS 24.0  // that a splash's drop flies, for each length
enum {
    SPLASH_DROPS = 9,
    THINKING_TICKS = 3 // between choices of course
};

// The dents that it makes in the water.
struct dent_size {
    double radius, depth;
};
static const struct dent_size nibble = {0.05, 0.008};
static const struct dent_size swirl = {0.07, 0.012};
static const struct dent_size trough = {0.15, 0.04};
static const struct dent_size droplet = {0.035, 0.007};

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
    [FISH_FEEDING] = {.speed = 2.1,
                      .speed_seconds = 0.22,
                      .most_spin = 4.2,
                      .spin_gain = 5.5,
                      .spin_seconds = 0.09,
                      .effort = 0.85},
};

static const struct gait nimble = {
    .speed_seconds = 0.3, .most_spin = 2.6, .spin_gain = 3.5, .spin_seconds = 0.14, .effort = 0.75};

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
    if (fabs(off) > ABOUT_TURN) {
        double side = fabs(body->spin) > BEGUN_SPIN
                          ? body->spin
                          : vec_cross(vec_at_angle(body->angle),
                                      clearance_slope(clearance, body->at, FISH_HEAD * body->size));
        off = copysign(off, side);
    }
    body->spin = eased_toward(body->spin, clamp(gait->spin_gain * off, -gait->most_spin, gait->most_spin),
                              gait->spin_seconds);
    body->angle += body->spin * TICK_SECONDS;
    // Its body lies along the curve that it swims, and curls even when it turns on the spot.
    fish->bend = eased_toward(
        fish->bend, clamp(body->spin / (CURL_SPEED + CURL_SHARE * fish->speed), -MOST_BEND, MOST_BEND),
        gait->spin_seconds / 2);
}

static double beat_in_a_tick(const struct fish *fish) {
    double beats_a_second = IDLE_BEATS + BEATS_A_LENGTH * fish->speed;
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
            double aside = fmax(fabs(vec_cross(heading, apart)) - 2 * FISH_HALF_WIDTH, 0);
            room = fmin(room, fmax(ahead - CLOSE_BEHIND, 0) + PASSING_ROOM * aside);
        }
    }
    return room;
}

static bool is_hasty(const struct fish *fish) {
    return fish->state == FISH_DARTING || fish->state == FISH_FEEDING;
}

static void thrust(struct body *body, const struct gait *gait, const struct school *school,
                   const struct clearance *clearance) {
    struct fish *fish = &body->fish;
    double wanted = gait->speed * fish->pace;
    double facing = fmax(portable_cos(fish->course - body->angle), LEAST_FACING);
    double to_goal = vec_distance(mood_nose(body), fish->goal);
    if (fish->state == FISH_APPROACHING) {
        wanted = facing * fmin(wanted, CREEP + APPROACH * to_goal / body->size);
    } else if (fish->state == FISH_FEEDING) {
        wanted = squared(facing) * fmin(wanted, LUNGE_END + LUNGE * to_goal / body->size);
    }
    wanted += facing * (fish->escort + HURRY * vec_length(fish->evading));
    double room = fmin(course_room(body, clearance, body->angle, ROOM_HEEDED),
                       NUDGING_ROOM + room_behind_others(body, school));
    double safe = (is_hasty(fish) ? DARING : CAUTION) * room;
    fish->speed =
        eased_toward(fish->speed, fmin(wanted, safe),
                     fish->speed > safe ? fmin(gait->speed_seconds, BRAKING_SECONDS) : gait->speed_seconds);
    fish->effort = eased_toward(fish->effort, gait->effort, 2 * gait->spin_seconds);
    fish->beat += beat_in_a_tick(fish);
}

static void dive(struct body *body, const struct school *school) {
    struct fish *fish = &body->fish;
    double goal = fish->depth_goal;
    bool shoves = fish->state == FISH_FEEDING; // and otherwise, those that meet pass over and under
    for (int i = 0; !shoves && i < school->count; i++) {
        const struct body *other = school->all[i];
        if (vec_distance(body->at, other->at) < PASSING_REACH * body->size &&
            other->fish.depth < fish->depth) {
            goal = fmax(goal, fmin(other->fish.depth + PASSING_DEPTH, 1));
        }
    }
    double fastest = is_hasty(fish) ? HASTY_DIVE : CALM_DIVE;
    double eagerness = fish->state == FISH_FEEDING ? FEEDING_RISE : 1;
    fish->dive =
        eased_toward(fish->dive, clamp(eagerness * (goal - fish->depth), -fastest, fastest), DIVE_SECONDS);
    fish->depth = clamp(fish->depth + fish->dive * TICK_SECONDS, 0, 1);
}

static bool opens_mouth(const struct body *body) {
    const struct fish *fish = &body->fish;
    if (fish->state == FISH_NIBBLING) {
        return fish->next_bite < BITE_SECONDS && fish->depth < FISH_SHALLOW;
    }
    if (fish->state == FISH_FEEDING) {
        return fish->next_bite < BITE_SECONDS / 2 &&
               vec_distance(mood_nose(body), fish->goal) < GAPING_REACH * body->size;
    }
    return fish->depth < MOUTHING && fraction(fish->beat / (GULP_BEATS * 2 * PI)) < GULP_SHARE;
}

// That of its state, but nimbler while it keeps out of someone's way, or keeps up with them.
static struct gait find_gait(const struct fish *fish) {
    struct gait gait = gaits[fish->state];
    double haste =
        fish->state == FISH_DARTING ? 0 : fmin(vec_length(fish->evading) + fish->escort / HASTY_ESCORT, 1);
    gait.most_spin += haste * (nimble.most_spin - gait.most_spin);
    gait.spin_gain += haste * (nimble.spin_gain - gait.spin_gain);
    gait.spin_seconds += haste * (nimble.spin_seconds - gait.spin_seconds);
    gait.speed_seconds += haste * (nimble.speed_seconds - gait.speed_seconds);
    gait.effort += haste * (nimble.effort - gait.effort);
    return gait;
}

// Other fish cannot shove it onto the bank.
static void rebound(struct body *body, const struct school *school, const struct clearance *clearance) {
    struct vec to = clearance_step(clearance, body->at, spacing_rebound(body, school));
    if (clearance_at(clearance, to) >=
        fmin(clearance_at(clearance, body->at), FISH_HALF_WIDTH * body->size)) {
        body->at = to;
    }
}

void fish_advance(struct body *body, double shyness, const struct route *lure,
                  const struct surroundings *around) {
    struct fish *fish = &body->fish;
    const struct clearance *clearance = &around->clearance;
    struct school school;
    school.count = neighbours_find(&around->neighbours, body, SCHOOL_REACH * body->size, school.all);
    mood_update(body, shyness, lure, around);
    fish->evading = legs_evade(body, around);
    fish->meander = eased_toward(fish->meander, body_chance(body, -WHIM, WHIM), WHIM_SECONDS);
    if ((body->age + body->index) % THINKING_TICKS == 0 || body->deed == DEED_STARTLED) {
        fish->course = course_choose(body, &school, clearance);
    }
    const struct gait gait = find_gait(fish);
    turn(body, &gait, clearance);
    thrust(body, &gait, &school, clearance);
    dive(body, &school);
    fish->gape = clamp(fish->gape + (opens_mouth(body) ? OPENING : -CLOSING) * TICK_SECONDS, 0, 1);
    struct vec slip = vec_limit(vec_scale(spacing_squeeze(body, &school, around), SLIP_GAIN), MOST_SLIP);
    slip = vec_add(slip,
                   vec_limit(vec_scale(legs_squeeze(body, FISH_HALF_WIDTH, around), SHOVE_GAIN), MOST_SHOVE));
    fish->slip = vec_eased_toward(fish->slip, slip, SLIP_SECONDS);
    struct vec velocity = vec_along(fish->slip, vec_at_angle(body->angle), fish->speed);
    body->was_at = body->at;
    body->at = clearance_step(clearance, body->at, vec_scale(velocity, body->size * TICK_SECONDS));
    // People and food drive them together faster than they can ease apart.
    if (around->has_people || fish->state == FISH_FEEDING) {
        rebound(body, &school, clearance);
    }
}

// A trough the length of its body, and drops that fall all round.
static void splash(const struct body *body, struct water *water) {
    struct spine spine = spacing_spine(body);
    const struct settings *settings = &water->scene.settings;
    double ends[2][2];
    measure_in_shares(settings, spine.head, ends[0]);
    measure_in_shares(settings, vec_scale(vec_add(spine.middle, spine.tail), 0.5), ends[1]);
    water_trench(water, ends[0], ends[1], trough.radius * body->size, trough.depth * body->size);
    uint64_t random = body->random;
    for (int i = 0; i < SPLASH_DROPS; i++) {
        struct vec way = vec_at_angle(random_between(&random, 0, 2 * PI));
        double reach = random_between(&random, 0.4, 1.1);
        water_drop_later(water, (int)(DROP_TICKS * reach), vec_along(body->at, way, reach * body->size),
                         droplet.radius * body->size, droplet.depth * body->size);
    }
}

void fish_stir(const struct body *body, struct water *water) {
    const struct fish *fish = &body->fish;
    if (fish->height > 0) {
        return;
    }
    if (body->deed == DEED_RELEASED) {
        splash(body, water);
    }
    if (body->deed == DEED_NIBBLES) {
        water_drop_at(water, mood_nose(body), nibble.radius * body->size, nibble.depth * body->size);
    }
    // The tail throws a swirl at the end of each swing.
    bool swung = floor(fish->beat / PI) > floor((fish->beat - beat_in_a_tick(fish)) / PI);
    double strength = (1 - fish->depth / FISH_SHALLOW) * fish->effort * fish->effort;
    if (swung && strength > LEAST_SWIRL) {
        water_drop_at(water, spacing_spine(body).tail, swirl.radius * body->size,
                      swirl.depth * strength * body->size);
    }
}
