#include "server/access/accounts.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

#include "common/mem.h"

#define LINGER_SECONDS 10.0
enum {
    MAX_ACCOUNTS = 8192 // beyond which idle ones do not linger
};

static struct in6_addr key_of(const char *address) {
    struct in6_addr key = {0};
    if (inet_pton(AF_INET6, address, &key) != 1) {
        memset(key.s6_addr + 10, 0xff, 2);
        inet_pton(AF_INET, address, key.s6_addr + 12);
    } else if (!IN6_IS_ADDR_V4MAPPED(&key)) {
        memset(key.s6_addr + 8, 0, 8);
    }
    return key;
}

struct account *accounts_enter(struct accounts *accounts, const char *address, double time) {
    struct in6_addr key = key_of(address);
    struct account **link = &accounts->first;
    while (*link && memcmp(&(*link)->key, &key, sizeof key) != 0) {
        struct account *account = *link;
        if (!account->connections &&
            (time > account->last_left + LINGER_SECONDS || accounts->count >= MAX_ACCOUNTS)) {
            *link = account->next;
            accounts->count--;
            free(account);
        } else {
            link = &account->next;
        }
    }
    if (!*link) {
        uint64_t halves[2]; // of which one is 0
        memcpy(halves, &key, sizeof halves);
        const struct touch_budget budget = {.rate = TOUCH_BUDGET_ADDRESS, .address = halves[0] | halves[1]};
        *link = mem_copy(&(struct account){.key = key, .budget = budget}, sizeof **link);
        accounts->count++;
    }
    (*link)->connections++;
    return *link;
}

void accounts_leave(struct account *account, double time) {
    account->connections--;
    account->last_left = time;
}

void accounts_destroy(struct accounts *accounts) {
    for (struct account *account; (account = accounts->first); free(account)) {
        accounts->first = account->next;
    }
}
