#include "server/pond/visitor_limits.h"

#include "protocol/scene/measure.h"

// A person's steps are limited by their legs, and not by how often they are reported.
#define PERSON_MOVE_COST 0.1
#define PERSON_METRE_COST 3.0 // at the usual depth
#define PERSON_LANDING_COST 8.0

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
                          const struct motion *motion, double *cost, struct error *error) {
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

bool visitor_limits_pay(struct pond *pond, struct touch_budget *budget, double cost, double time,
                        struct error *error) {
    return cost == 0 || touch_budget_pay(budget, &pond->crowd, cost, time) ||
           error_set(error, ERROR_BUSY,
                     "that is more than a visitor's share of the water: send fewer or smaller dents, or show "
                     "a control token");
}
