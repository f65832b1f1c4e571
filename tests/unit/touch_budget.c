// Fair shares of the water, on a made-up clock.
#include "server/access/touch_budget.h"
#include "tests/unit/check.h"

enum {
    ADDRESSES = 60,
    FLOODERS = 200,
    SECONDS = 20
};

TEST(a_crowd_is_bounded_and_a_flood_gets_one_address_share) {
    struct touch_budget crowd = {.rate = TOUCH_BUDGET_CROWD};
    struct touch_budget addresses[ADDRESSES];
    struct touch_budget connections[ADDRESSES + FLOODERS];
    double paid[ADDRESSES] = {0};
    for (int i = 0; i < COUNT_OF(connections); i++) {
        int address = i < ADDRESSES ? i : 0;
        addresses[address] = (struct touch_budget){.rate = TOUCH_BUDGET_ADDRESS};
        connections[i] =
            (struct touch_budget){.rate = TOUCH_BUDGET_CONNECTION, .parent = &addresses[address]};
    }
    for (int tick = 0; tick < 2 * SECONDS * 60; tick++) {
        for (int i = COUNT_OF(connections) - 1; i >= 0; i--) {
            double cost = i == 1 ? 0.5 : 3; // the second is gentle
            bool allowed = touch_budget_pay(&connections[i], &crowd, cost, tick / 60.0);
            assert_true(allowed || i != 1);
            paid[i < ADDRESSES ? i : 0] += allowed && tick >= SECONDS * 60 ? cost / SECONDS : 0;
        }
    }
    for (int i = 0; i < ADDRESSES; i++) {
        assert_near(paid[i], i == 1 ? 30 : TOUCH_BUDGET_CROWD / ADDRESSES, i ? 1 : 30);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_crowd_is_bounded_and_a_flood_gets_one_address_share)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
