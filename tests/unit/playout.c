// The play-out clock, on a made-up timeline.
#include "viewer/view/playout.h"
#include "protocol/stream/encoder.h"
#include "tests/unit/check.h"

#define RISE 0.001 // metres a tick

struct rig {
    struct encoder encoder;
    struct buffer frame;
    struct playout playout;
    uint64_t tick;
};

static struct frame_stamp stamp(const struct rig *rig, unsigned flags) {
    return (struct frame_stamp){rig->tick, rig->tick * 1000000 / 60, flags};
}

// The water is one cell that rises steadily, so its height tells the time.
static void send_tick(struct rig *rig, unsigned flags, double arrival) {
    float height = (float)((double)++rig->tick * RISE);
    struct frame_stamp when = stamp(rig, flags);
    encoder_state(&rig->encoder, LAYER_RIPPLE, &(struct truth){&height, &height, 1});
    encoder_finish(&rig->encoder, &when, &rig->frame);
    if (rig->tick == 1) {
        encoder_keyframe(&rig->encoder, &when, &rig->frame);
    }
    playout_push(&rig->playout, rig->frame.data, rig->frame.size, arrival);
}

static int set_up(void **state) {
    struct rig *rig = *state = mem_alloc(1, sizeof *rig);
    rig->encoder.format = FRAME_NEWEST_FORMAT;
    encoder_pond(&rig->encoder, &(struct pond_info){1, 1, 60, 0.00002F});
    encoder_shape(&rig->encoder, LAYER_RIPPLE, (struct layer_shape){1, 1, .cell = 1});
    return 0;
}

static int tear_down(void **state) {
    struct rig *rig = *state;
    playout_destroy(&rig->playout);
    encoder_destroy(&rig->encoder);
    buffer_destroy(&rig->frame);
    free(rig);
    return 0;
}

static double shown_ticks(const struct playout *playout) {
    float late;
    layer_heights(&playout->decoder.stream.layers[LAYER_RIPPLE], &late);
    float early = playout->blend < 1 ? *(const float *)playout->earlier[LAYER_RIPPLE].data : late;
    return (early + (late - early) * playout->blend) / RISE;
}

static void check_even_motion(struct rig *rig, double refresh) {
    uint64_t seed = 1;
    double arrival = 500;
    double previous = 0;
    for (int frame = 1; frame < 8 * refresh; frame++) {
        double now = 500 + frame / refresh;
        while (arrival <= now) {
            send_tick(rig, 0, arrival);
            arrival = 500 + (double)rig->tick / 60 + 0.012 * chance(&seed);
        }
        playout_advance(&rig->playout, now);
        double shown = shown_ticks(&rig->playout);
        if (frame > refresh) {
            assert_near(shown - previous, 60 / refresh, 0.07 * 60 / refresh);
            assert_near(shown, rig->playout.tick, 0.01);
            assert_near(shown, (now - 500) * 60, 2); // and it is not far behind
        }
        previous = shown;
    }
}

TEST(motion_is_even_at_144_hertz_despite_jitter) {
    check_even_motion(*state, 144);
}

TEST(motion_is_even_at_50_hertz_despite_jitter) {
    check_even_motion(*state, 50);
}

TEST(time_goes_on_over_still_water_but_not_when_paused) {
    struct rig *rig = *state;
    send_tick(rig, FRAME_STILL, 10);
    playout_advance(&rig->playout, 10);
    playout_advance(&rig->playout, 12);
    assert_near(rig->playout.tick, 120, 0.01);
    assert_false(playout_is_busy(&rig->playout));
    rig->tick = 120;
    send_tick(rig, FRAME_STILL | FRAME_PAUSED, 12);
    playout_advance(&rig->playout, 20);
    assert_near(rig->playout.tick, 121, 0);
}

TEST(a_viewer_that_falls_behind_asks_for_a_keyframe) {
    struct rig *rig = *state;
    for (int i = 0; i < PLAYOUT_MAX_FRAMES; i++) {
        send_tick(rig, 0, i / 60.0);
    }
    assert_false(rig->playout.wants_keyframe);
    send_tick(rig, 0, 9);
    assert_true(rig->playout.wants_keyframe);
    assert_int_equal(rig->playout.count, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(motion_is_even_at_144_hertz_despite_jitter, set_up, tear_down),
        cmocka_unit_test_setup_teardown(motion_is_even_at_50_hertz_despite_jitter, set_up, tear_down),
        cmocka_unit_test_setup_teardown(time_goes_on_over_still_water_but_not_when_paused, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_viewer_that_falls_behind_asks_for_a_keyframe, set_up, tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
