// What each address has open and has lately asked for. Belongs to the network thread.
#pragma once

#include <netinet/in.h>

#include "server/access/touch_budget.h"

struct account {
    struct account *next;
    struct in6_addr key;
    int connections;
    double last_left;
    struct token_bucket commands, keyframes;
    struct touch_budget budget; // the tick thread's
};

// Zero-initialise.
struct accounts {
    struct account *first;
    int count;
};

// Counts a connection. An IPv6 network of 64 bits is one address.
struct account *accounts_enter(struct accounts *accounts, const char *address, double time);
// The account lingers, so that reconnecting gains nothing.
void accounts_leave(struct account *account, double time);
void accounts_destroy(struct accounts *accounts);
