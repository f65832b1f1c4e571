#include "server/dents/wader.h"

#include "common/random.h"
#include "protocol/scene/measure.h"
#include "server/dents/spray.h"

// Lengths are in metres and speeds in metres a second, for a person of life size.
#define PLACE_SECONDS 0.07 // over which a tracker's jitter is smoothed
#define SPEED_SECONDS 0.25
#define LEAP 1.2 // between two reports: no stride, but a tracker that has mixed two people up
// A step grows about as the root of the speed, and so does the number of steps a second.
#define USUAL_SPEED 1.2
#define USUAL_STEP 0.66
#define SHORTEST_STEP 0.3
#define LONGEST_STEP 1.3
#define STANDING_SPEED 0.12
#define TROTTING_SPEED 1.75 // from which steps grow harder
#define RUNNING_SPEED 2.2
#define SPRINTING_SPEED 2.8 // up to which they do
#define LEAD_SECONDS 0.17   // a foot lands ahead of the body, which is ahead of its smoothed place
#define HALF_TRACK 0.11     // from the path to each foot
#define LEGS_RADIUS 0.17    // round both
#define FOOT_RADIUS 0.036
#define FOOT_CELLS 3.5 // its least radius: a narrower dent holds only ripples that the grid damps
// Radii, as multiples of that.
#define WAKE_RADIUS 0.7
#define WAKE_SWAY 0.35 // by which it strays from a ruled line
#define STIR_RADIUS 0.85
#define STAMP_RADIUS 1.4
// Depths, as multiples of the touch's.
#define STEP_DEPTH 1.9
#define STAMP_DEPTH 4.5
#define STIR_DEPTH 0.42
#define WAKE_DEPTH 0.17
#define CLOSING_SHARE 0.55 // of a step's depth, for the one that ends a walk
#define SPLASH_SPEED 1.5   // at which drops fly from a foot
#define SPLASH_CARRY 0.3   // the share of the body's speed that they have too
enum {
    QUICKEST_STEP = 13, // ticks
    WAKE_TICKS = 5,     // from one dent of a wake to the next
    SHORTEST_STIR = 35, // ticks between the rings of someone who stands
    LONGEST_STIR = 70,
    MOST_SPLASH_DROPS = 7,
};

static double stature(const struct water *water) {
    return measure_stature(&water->scene.settings);
}

static double foot_radius(const struct water *water) {
    return fmax(FOOT_RADIUS * stature(water), FOOT_CELLS * measure_cell(&water->scene.settings));
}

// Beside the path, at `ahead` metres along it.
static struct vec foot_place(const struct wader *wader, double ahead, const struct water *water) {
    struct vec right = {-wader->heading.y, wader->heading.x};
    return vec_along(vec_along(wader->at, wader->heading, ahead), right,
                     wader->side * HALF_TRACK * stature(water));
}

// `vigour` runs from 0 for a walker's step to 1 for a sprinter's, which is wider and deeper, and throws
// drops.
static void put_down(struct wader *wader, struct vec foot, double depth, double vigour, struct water *water) {
    water_drop_at(water, foot, (1 + vigour * (STAMP_RADIUS - 1)) * foot_radius(water),
                  (STEP_DEPTH + vigour * (STAMP_DEPTH - STEP_DEPTH)) * depth);
    spray_throw(water, &(struct throw){.from = foot,
                                       .velocity = vec_scale(wader->velocity, SPLASH_CARRY),
                                       .scatter = SPLASH_SPEED * stature(water),
                                       .count = (int)lround(MOST_SPLASH_DROPS * sqrt(vigour)),
                                       .radius = foot_radius(water),
                                       .depth = STEP_DEPTH * depth});
    wader->side = -wader->side;
    wader->last_step = wader->at;
    wader->since_step = 0;
    wader->until_stir = LONGEST_STIR;
}

void wader_begin(struct wader *wader, const double at[2], double depth, struct water *water) {
    struct vec place = measure_in_metres(&water->scene.settings, at);
    *wader = (struct wader){
        .at = place, .target = place, .heading = {0, -1}, .side = 1, .random = spray_seed(water, place)};
    put_down(wader, place, depth, 0, water);
}

void wader_stamp(struct wader *wader, const double at[2], double depth, struct water *water) {
    put_down(wader, measure_in_metres(&water->scene.settings, at), depth, 1, water);
}

static void follow(struct wader *wader, struct vec target, double leap) {
    if (vec_distance(target, wader->target) > leap) {
        wader->at = wader->last_step = target;
    }
    wader->target = target;
    struct vec step = vec_scale(vec_sub(target, wader->at), 1 / (PLACE_SECONDS * TICK_RATE));
    wader->at = vec_add(wader->at, step);
    wader->velocity = vec_along(wader->velocity, vec_sub(vec_scale(step, TICK_RATE), wader->velocity),
                                1 / (SPEED_SECONDS * TICK_RATE));
}

static void take_step(struct wader *wader, double speed, double depth, struct water *water) {
    double vigour = clamp((speed - TROTTING_SPEED) / (SPRINTING_SPEED - TROTTING_SPEED), 0, 1);
    double variety = random_between(&wader->random, 0.88, 1.12);
    wader->heading = vec_unit(vec_sub(wader->at, wader->last_step));
    wader->is_striding = true;
    struct vec foot = foot_place(wader, LEAD_SECONDS * vec_length(wader->velocity), water);
    put_down(wader, foot, variety * depth, vigour, water);
}

// The leg that swings draws a furrow. It is laid a few ticks at a time, which the stream can afford for a
// crowd.
static void drag_leg(struct wader *wader, double depth, struct water *water) {
    if (wader->since_step % WAKE_TICKS == 0) {
        struct vec sway = vec_at_angle(random_between(&wader->random, 0, 2 * PI));
        struct vec leg = vec_along(foot_place(wader, 0, water), sway, WAKE_SWAY * foot_radius(water));
        double from[2];
        double to[2];
        measure_in_shares(&water->scene.settings, leg, from);
        measure_in_shares(&water->scene.settings,
                          vec_along(leg, wader->velocity, (double)WAKE_TICKS / TICK_RATE), to);
        water_trench(water, from, to, WAKE_RADIUS * foot_radius(water), WAKE_DEPTH * depth);
    }
}

// The foot that is behind comes up, and then the two shift in turn.
static void stand(struct wader *wader, double depth, struct water *water) {
    if (wader->is_striding) {
        wader->is_striding = false;
        put_down(wader, foot_place(wader, 0, water), CLOSING_SHARE * depth, 0, water);
    } else if (--wader->until_stir <= 0) {
        water_drop_at(water, foot_place(wader, 0, water), STIR_RADIUS * foot_radius(water),
                      random_between(&wader->random, 0.7, 1.3) * STIR_DEPTH * depth);
        wader->side = -wader->side;
        wader->until_stir = (int)random_between(&wader->random, SHORTEST_STIR, LONGEST_STIR);
    }
}

// The smoothed place lags behind.
static struct vec true_place(const struct wader *wader) {
    return vec_along(wader->at, wader->velocity, PLACE_SECONDS);
}

struct fingertip wader_advance(struct wader *wader, const double at[2], double depth, struct water *water) {
    const struct settings *settings = &water->scene.settings;
    struct fingertip legs = {.radius = LEGS_RADIUS * stature(water), .age = wader->age, .is_person = true};
    measure_in_shares(settings, true_place(wader), legs.from);
    follow(wader, measure_in_metres(settings, at), LEAP * stature(water));
    measure_in_shares(settings, true_place(wader), legs.at);
    wader->age = min_int(wader->age + 1, INT32_MAX - 1);
    wader->since_step = min_int(wader->since_step + 1, INT32_MAX - 1);

    double speed = vec_length(wader->velocity) / stature(water);
    double step = clamp(USUAL_STEP * sqrt(speed / USUAL_SPEED), SHORTEST_STEP, LONGEST_STEP);
    if (wader->since_step >= QUICKEST_STEP) {
        if (vec_distance(wader->at, wader->last_step) >= step * stature(water)) {
            take_step(wader, speed, depth, water);
        } else if (speed < STANDING_SPEED || !wader->is_striding) {
            stand(wader, depth, water);
        }
    }
    if (wader->is_striding && wader->since_step > 0) {
        // It is deepest at the usual speed. A runner's legs swing above the water.
        double drag = fmin(speed / USUAL_SPEED, (TROTTING_SPEED - speed) / (TROTTING_SPEED - USUAL_SPEED));
        drag_leg(wader, depth * fmax(drag, 0), water);
    }
    legs.velocity = wader->velocity;
    legs.speed = vec_length(wader->velocity);
    legs.pace = speed > RUNNING_SPEED ? PACE_RUNNING : wader->is_striding ? PACE_WALKING : PACE_STANDING;
    return legs;
}
