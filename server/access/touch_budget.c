#include "server/access/touch_budget.h"

#include "common/maths.h"

#define BURST_SECONDS 2.0
#define DENT_COST 0.25
#define UNIT_VOLUME 8e-6  // cubic metres that cost 1
#define LEAST_DEPTH 0.001 // metres: a wide dent is as much work for the GPU however shallow it is

double touch_budget_cost(double radius, double depth, double length) {
    return DENT_COST + fmax(fabs(depth), LEAST_DEPTH) * radius * (length > 0 ? length : radius) / UNIT_VOLUME;
}

static int count_users(struct touch_budget *parent, struct touch_budget *child, int64_t second) {
    if (parent->second_counted != second) {
        parent->users[1] = parent->second_counted == second - 1 ? parent->users[0] : 0;
        parent->users[0] = 0;
        parent->second_counted = second;
    }
    if (child->second_used != second) {
        parent->users[0]++;
    }
    child->second_used = second;
    return max_int(parent->users[0], parent->users[1]);
}

// Returns its present rate, and clears `*allowed` if it or a parent cannot pay. A parent may run further
// ahead than its children, or their bursts would empty it for the others. The crowd only shares out.
static double consider(struct touch_budget *budget, struct touch_budget *crowd, double cost, double time,
                       int height, bool *allowed) {
    double whole =
        budget->parent ? consider(budget->parent, crowd, cost, time, height + 1, allowed) : crowd->rate;
    int users = count_users(budget->parent ? budget->parent : crowd, budget, (int64_t)time + 1);
    double rate = fmin(budget->rate, whole / users);
    // Whoever has waited until the budget is full may make one dent of any size that it could ever afford.
    double burst = fmax(BURST_SECONDS * rate * (1 + height), fmin(cost, BURST_SECONDS * budget->rate));
    *allowed &= token_bucket_allows(&budget->bucket, cost, rate, burst, time);
    return rate;
}

bool touch_budget_pay(struct touch_budget *budget, struct touch_budget *crowd, double cost, double time) {
    bool allowed = true;
    consider(budget, crowd, cost, time, 0, &allowed);
    for (; allowed && budget; budget = budget->parent) {
        budget->bucket.spent += cost;
    }
    return allowed;
}
