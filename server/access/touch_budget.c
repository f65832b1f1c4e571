#include "server/access/touch_budget.h"

#include "common/maths.h"

#define BURST_SECONDS 2.0
#define LEAST_DEPTH 0.001 // metres: a wide dent is as much work for the GPU however shallow it is

double purse_cost(double radius, double depth, double length) {
    return 0.25 + fmax(fabs(depth), LEAST_DEPTH) * radius * (length > 0 ? length : radius) / 8e-6;
}

static int count_users(struct purse *parent, struct purse *child, int64_t second) {
    if (parent->second_counted != second) {
        parent->users[1] = parent->second_counted == second - 1 ? parent->users[0] : 0;
        parent->users[0] = 0;
        parent->second_counted = second;
    }
    parent->users[0] += child->second_used != second;
    child->second_used = second;
    return max_int(parent->users[0], parent->users[1]);
}

// Returns its present rate, and clears `*allowed` if it or a parent cannot pay. A parent may run further
// ahead than its children, or their bursts would empty it for the others. The crowd only shares out.
static double consider(struct purse *purse, struct purse *crowd, double cost, double time, int height,
                       bool *allowed) {
    double whole =
        purse->parent ? consider(purse->parent, crowd, cost, time, height + 1, allowed) : crowd->rate;
    int users = count_users(purse->parent ? purse->parent : crowd, purse, (int64_t)time + 1);
    double rate = fmin(purse->rate, whole / users);
    // Whoever has waited until the purse is full may make one dent of any size that it could ever afford.
    double burst = fmax(BURST_SECONDS * rate * (1 + height), fmin(cost, BURST_SECONDS * purse->rate));
    *allowed &= bucket_allows(&purse->bucket, cost, rate, burst, time);
    return rate;
}

bool purse_pay(struct purse *purse, struct purse *crowd, double cost, double time) {
    bool allowed = true;
    consider(purse, crowd, cost, time, 0, &allowed);
    for (; allowed && purse; purse = purse->parent) {
        purse->bucket.spent += cost;
    }
    return allowed;
}
