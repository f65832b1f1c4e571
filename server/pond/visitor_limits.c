#include "server/pond/visitor_limits.h"

#include "protocol/scene/measure.h"

// As if the pond were of the size that its default touch suits.
static double cost_of(const struct settings *settings, double radius, double depth, double length) {
    return touch_budget_cost(radius / settings->touch_size, depth / settings->touch_strength,
                             length / settings->touch_size);
}

static bool price(const struct settings *settings, double radius, double depth, double length, double *cost,
                  struct error *error) {
    double widest = visitor_limits_radius(settings);
    double deepest = settings->visitor_depth * settings->touch_strength;
    *cost += cost_of(settings, radius, depth, length);
    if (radius > widest) {
        return error_set(error, ERROR_FORBIDDEN, "a \"radius\" over %g m needs the control role", widest);
    }
    return fabs(depth) <= deepest ||
           error_set(error, ERROR_FORBIDDEN, "a \"depth\" over %g m needs the control role", deepest);
}

static bool price_stroke(const struct settings *settings, const struct stroke *stroke, double *cost,
                         struct error *error) {
    if (stroke->duration > VISITOR_SECONDS) {
        return error_set(error, ERROR_FORBIDDEN, "a \"duration\" over %d s needs the control role",
                         VISITOR_SECONDS);
    }
    for (int i = 1; i < blob_point_count(stroke->points); i++) {
        *cost += cost_of(
            settings, stroke->radius, stroke->depth,
            measure_distance(settings, blob_point(stroke->points, i - 1), blob_point(stroke->points, i)));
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
    return price(settings, motion->finger.radius, motion->finger.depth, length, cost, error);
}

bool visitor_limits_pay(struct pond *pond, struct touch_budget *budget, double cost, double time,
                        struct error *error) {
    return cost == 0 || touch_budget_pay(budget, &pond->crowd, cost, time) ||
           error_set(error, ERROR_BUSY,
                     "that is more than a visitor's share of the water: send fewer or smaller dents, or show "
                     "a control token");
}
