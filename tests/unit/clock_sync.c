#include "protocol/stream/clock_sync.h"
#include "tests/unit/check.h"

// The server's clock is 1000 s ahead, and gains `drift`. Each way takes `delay` +- `jitter`.
static double worst_error(double delay, double jitter, double drift) {
    uint64_t seed = 1;
    struct clock_sync sync = {0};
    double worst = 0;
    for (int i = 0; i < 4000; i++) {
        double sent = 0.1 * i;
        double arrived = sent + delay + jitter * (2 * chance(&seed) - 1);
        clock_sync_add(&sync, sent, 1000 + arrived * (1 + drift),
                       arrived + delay + jitter * (2 * chance(&seed) - 1));
        worst = i < SYNC_SAMPLES ? 0 : fmax(worst, fabs(sync.offset + 1000 + sent * drift));
    }
    return worst;
}

TEST(the_clock_is_found_through_jitter_and_drift) {
    assert_near(worst_error(0.02, 0.01, 20e-6), 0, 0.002);
    assert_near(worst_error(0.0001, 0.00005, -100e-6), 0, 0.0003);
}

TEST(another_clock_replaces_the_old_and_nonsense_is_passed_over) {
    struct clock_sync sync = {0};
    clock_sync_add(&sync, 1, 50, 1.002);
    clock_sync_add(&sync, 2, 7, 2.002);
    clock_sync_add(&sync, NAN, 7, 3);
    clock_sync_add(&sync, 4, INFINITY, 5);
    assert_near(sync.offset, -4.999, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_clock_is_found_through_jitter_and_drift),
        cmocka_unit_test(another_clock_replaces_the_old_and_nonsense_is_passed_over)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
