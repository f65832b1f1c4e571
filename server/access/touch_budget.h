// How much visitors without the control role may stir the water. Budgets form a tree: the crowd, each address
// in it, and each connection from that. A budget's rate is its own, or an equal share of its parent's among
// the children that are in use, whichever is less. So no flood takes another's share. Belongs to the tick
// thread.
#pragma once

#include <stdint.h>

#include "server/access/token_bucket.h"

// A second. A dent costs a quarter, and one more for each 8 ml that it moves: a fast finger about 90.
#define TOUCH_BUDGET_CONNECTION 400.0
#define TOUCH_BUDGET_ADDRESS 1600.0
#define TOUCH_BUDGET_UDP 3200.0 // of datagrams: a tracker stands for many people
#define TOUCH_BUDGET_CROWD 4000.0

// Zero-initialise, and set the first two.
struct touch_budget {
    double rate;
    struct touch_budget *parent; // NULL is the crowd
    struct token_bucket bucket;
    int64_t second_used; // counted from 1
    int64_t second_counted;
    int users[2];                      // its children in use in that second, and in the one before
    uint64_t address;                  // of an address's budget: a number that stands for that
    struct token_bucket handfuls, koi; // for visitor_limits.h
};

// `length` is that of a furrow, or 0 for a drop.
double touch_budget_cost(double radius, double depth, double length);
bool touch_budget_pay(struct touch_budget *budget, struct touch_budget *crowd, double cost, double time);
