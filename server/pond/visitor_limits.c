#include "server/pond/visitor_limits.h"

#include "protocol/scene/measure.h"
#include "server/life/food.h"

// A person's steps are limited by their legs, and not by how often they are reported.
#define PERSON_MOVE_COST 0.1
#define PERSON_METRE_COST 3.0 // at the usual depth
#define PERSON_LANDING_COST 8.0
#define CALL_COST 100.0    // since the koi's way must be found
#define HANDFUL_SHARE 0.25 // of the room that is left for pellets
enum {
    MOST_IN_HANDFUL = 8,
    // Visitors' pellets stop at so many for each fish, within the other two.
    PELLETS_FOR_A_FISH = 4,
    FEWEST_AFLOAT = 48,
    MOST_AFLOAT = 96,
};

// How many a connection may have in a second, and at once; and likewise an address.
static const struct allowance {
    double rate, burst, address_rate, address_burst;
} handfuls = {0.5, 4, 4, 20}, koi = {0.1, 3, 1, 32};

// As if the pond were of the size that its default touch suits.
static double cost_of(const struct settings *settings, double radius, double depth, double length) {
    return touch_budget_cost(radius / settings->touch_size, depth / settings->touch_strength,
                             length / settings->touch_size);
}

static bool check_size(const struct settings *settings, double radius, double depth, struct error *error) {
    double widest = visitor_limits_radius(settings);
    double deepest = settings->visitor_depth * settings->touch_strength;
    if (radius > widest) {
        return error_set(error, ERROR_FORBIDDEN, "a \"radius\" over %g m needs the control role", widest);
    }
    return fabs(depth) <= deepest ||
           error_set(error, ERROR_FORBIDDEN, "a \"depth\" over %g m needs the control role", deepest);
}

static bool price(const struct settings *settings, double radius, double depth, double length, double *cost,
                  struct error *error) {
    *cost += cost_of(settings, radius, depth, length);
    return check_size(settings, radius, depth, error);
}

// With no `length`, it is for stepping in, or stamping.
static double cost_of_person(const struct settings *settings, double depth, double length) {
    double usual = command_make(OP_TOUCH).as.touch.depth * settings->touch_strength;
    double effort = length > 0 ? PERSON_METRE_COST * length / measure_stature(settings) : PERSON_LANDING_COST;
    return PERSON_MOVE_COST + effort * fabs(depth) / usual;
}

static bool price_stroke(const struct settings *settings, const struct stroke *stroke, double *cost,
                         struct error *error) {
    if (stroke->duration > VISITOR_SECONDS) {
        return error_set(error, ERROR_FORBIDDEN, "a \"duration\" over %d s needs the control role",
                         VISITOR_SECONDS);
    }
    for (int i = 1; i < blob_point_count(stroke->points); i++) {
        double length =
            measure_distance(settings, blob_point(stroke->points, i - 1), blob_point(stroke->points, i));
        *cost += stroke->body == TOUCH_PERSON ? cost_of_person(settings, stroke->depth, length)
                                              : cost_of(settings, stroke->radius, stroke->depth, length);
    }
    *cost += touch_budget_cost(0, 0, 0) * stroke->duration * TICK_RATE;
    return price(settings, stroke->radius, stroke->depth, 0, cost, error);
}

bool visitor_limits_price(const struct settings *settings, const struct command *command,
                          const struct motion *motion, struct bill *bill, struct error *error) {
    double *cost = &bill->stirring;
    bill->handfuls += command->op == OP_FEED;
    bill->koi += command->op == OP_RELEASE;
    *cost += command->op == OP_KOI && command->as.koi.action == KOI_CALL ? CALL_COST : 0;
    if (command->op == OP_DROP) {
        return price(settings, command->as.drop.radius, command->as.drop.depth, 0, cost, error);
    }
    if (command->op == OP_STROKE) {
        return price_stroke(settings, &command->as.stroke, cost, error);
    }
    if (command->op != OP_TOUCH || (motion && motion->kind == MOTION_NONE)) {
        return true;
    }
    if (!motion) {
        return price(settings, command->as.touch.radius, command->as.touch.depth, 0, cost, error);
    }
    double length =
        motion->kind == MOTION_MOVES ? measure_distance(settings, motion->from, motion->finger.at) + 1e-9 : 0;
    if (motion->finger.body == TOUCH_PERSON) {
        *cost += cost_of_person(settings, motion->finger.depth, length);
        return check_size(settings, motion->finger.radius, motion->finger.depth, error);
    }
    return price(settings, motion->finger.radius, motion->finger.depth, length, cost, error);
}

static int room_for_pellets(const struct pond *pond) {
    int fish = 0;
    for (int i = 0; i < pond->life.count; i++) {
        fish += pond->life.bodies[i].kind == BODY_FISH && pond->life.bodies[i].size > 0;
    }
    return (int)clamp(PELLETS_FOR_A_FISH * fish, FEWEST_AFLOAT, MOST_AFLOAT) - food_count(&pond->life);
}

bool visitor_limits_check_food(const struct pond *pond, const struct scene *scene, struct error *error) {
    if (!scene_visitors(scene).feeding) {
        return error_set(error, ERROR_FORBIDDEN, "feeding this pond needs the control role");
    }
    return room_for_pellets(pond) > 0 ||
           error_set(error, ERROR_BUSY, "the koi have enough food for now: wait until they have eaten some");
}

struct command visitor_limits_trim(const struct pond *pond, const struct command *command) {
    struct command trimmed = *command;
    if (command->op == OP_FEED) {
        int room = room_for_pellets(pond);
        int share = (int)clamp(ceil(room * HANDFUL_SHARE), 0, MOST_IN_HANDFUL);
        trimmed.as.feed.count = min_int(command->as.feed.count, share);
        command_give(&trimmed, "count");
    }
    return trimmed;
}

// Whether a connection and its address both have that many left.
static bool allows(struct token_bucket *own, struct token_bucket *shared, const struct allowance *allowance,
                   int count, double time) {
    return token_bucket_allows(own, count, allowance->rate, allowance->burst, time) &&
           token_bucket_allows(shared, count, allowance->address_rate, allowance->address_burst, time);
}

bool visitor_limits_pay(struct pond *pond, struct touch_budget *budget, const struct bill *bill, double time,
                        struct error *error) {
    struct touch_budget *address = budget->parent ? budget->parent : &(struct touch_budget){0};
    if (bill->handfuls && !allows(&budget->handfuls, &address->handfuls, &handfuls, bill->handfuls, time)) {
        return error_set(
            error, ERROR_BUSY,
            "that is more than a visitor's share of the food: wait a moment, or show a control token");
    }
    if (bill->koi && !allows(&budget->koi, &address->koi, &koi, bill->koi, time)) {
        return error_set(error, ERROR_BUSY, "koi are being released too quickly from here: wait a moment");
    }
    if (bill->stirring > 0 && !touch_budget_pay(budget, &pond->crowd, bill->stirring, time)) {
        return error_set(
            error, ERROR_BUSY,
            "that is more than a visitor's share of the water: send fewer or smaller dents, or show "
            "a control token");
    }
    budget->handfuls.spent += bill->handfuls;
    address->handfuls.spent += bill->handfuls;
    budget->koi.spent += bill->koi;
    address->koi.spent += bill->koi;
    return true;
}
