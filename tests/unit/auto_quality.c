// The choice of quality, on made-up computers.
#include "viewer/view/auto_quality.h"
#include "tests/unit/check.h"

#define REFRESH (1.0 / 60)
#define FULL_HD (1920.0 * 1080)

struct computer {
    double pixels_a_second; // at the lowest level; each above costs half as much again
    struct auto_quality quality;
    int late, changes;
};

static double pixels_of(const struct computer *computer) {
    return fmin(auto_quality_spec(computer->quality.step).pixels, FULL_HD);
}

static double work_seconds(const struct computer *computer) {
    int above_lowest = (int)auto_quality_level(computer->quality.step) - QUALITY_LOWEST;
    return pixels_of(computer) * pow(1.5, above_lowest) / computer->pixels_a_second;
}

// Its swap waits for the screen. Returns how long that took.
static double draw_frame(struct computer *computer) {
    double seconds = REFRESH * ceil(work_seconds(computer) / REFRESH);
    int step = computer->quality.step;
    auto_quality_count(&computer->quality, (struct frame_timing){seconds, REFRESH, FULL_HD, false});
    computer->late += seconds > 2.5 * REFRESH;
    computer->changes += computer->quality.step != step;
    return seconds;
}

static void run(struct computer *computer, double seconds) {
    while (seconds > 0) {
        seconds -= draw_frame(computer);
    }
}

static struct computer start(double pixels_a_second, int step) {
    struct computer computer = {.pixels_a_second = pixels_a_second};
    auto_quality_start(&computer.quality, step);
    return computer;
}

TEST(a_slow_computer_soon_settles_within_a_step_of_thirty_frames_a_second) {
    for (int millions = 5; millions <= 13; millions++) {
        struct computer computer = start(millions * 1e6, AUTO_TOP_STEP);
        run(&computer, 20);
        assert_true(work_seconds(&computer) < 1.0 / 20);
        computer.late = computer.changes = 0;
        run(&computer, 3600);
        assert_true(work_seconds(&computer) <= 1.0 / 30 && 1.27 * work_seconds(&computer) > 1.0 / 30);
        assert_in_range(computer.changes, 0, 14);
        assert_in_range(computer.late, 0, 150);
    }
}

TEST(a_middling_computer_keeps_the_rate_of_its_screen) {
    struct computer computer = start(80e6, AUTO_TOP_STEP);
    run(&computer, 600);
    assert_int_equal(auto_quality_level(computer.quality.step), QUALITY_LOW);
    assert_true(work_seconds(&computer) <= REFRESH && 1.27 * work_seconds(&computer) > REFRESH);
}

TEST(a_fast_computer_climbs_to_high_within_a_minute) {
    struct computer computer = start(1e9, 0);
    run(&computer, 60);
    assert_int_equal(auto_quality_level(computer.quality.step), QUALITY_HIGH);
}

TEST(one_long_frame_changes_nothing) {
    struct computer computer = start(1e9, AUTO_TOP_STEP);
    auto_quality_count(&computer.quality, (struct frame_timing){3, REFRESH, FULL_HD, false});
    run(&computer, 5);
    assert_int_equal(computer.changes, 0);
}

TEST(two_slow_seconds_change_nothing) {
    struct computer computer = start(1e9, AUTO_SOFTWARE_STEP);
    for (int i = 0; i < 50; i++) {
        auto_quality_count(&computer.quality, (struct frame_timing){0.04, REFRESH, FULL_HD, false});
    }
    assert_int_equal(computer.quality.step, AUTO_SOFTWARE_STEP);
}

TEST(a_wall_settles_where_its_slowest_screen_would_alone) {
    for (int first_step = 0; first_step <= AUTO_TOP_STEP; first_step += AUTO_TOP_STEP) {
        struct computer alone = start(80e6, first_step);
        struct computer wall[] = {start(1e9, first_step), alone};
        run(&alone, 600);
        for (int ping = 0; ping < 6000; ping++) {
            int lowest = (int)fmin(wall[0].quality.holds, wall[1].quality.holds);
            for (int i = 0; i < COUNT_OF(wall); i++) {
                auto_quality_set_ceiling(&wall[i].quality, lowest);
                run(&wall[i], 0.1);
            }
        }
        assert_int_equal(wall[0].quality.step, alone.quality.step);
        assert_int_equal(wall[1].quality.step, alone.quality.step);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slow_computer_soon_settles_within_a_step_of_thirty_frames_a_second),
        cmocka_unit_test(a_middling_computer_keeps_the_rate_of_its_screen),
        cmocka_unit_test(a_fast_computer_climbs_to_high_within_a_minute),
        cmocka_unit_test(one_long_frame_changes_nothing),
        cmocka_unit_test(two_slow_seconds_change_nothing),
        cmocka_unit_test(a_wall_settles_where_its_slowest_screen_would_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
