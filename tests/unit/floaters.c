// How floaters move on still water. tests/e2e/test_life.py has what ripples do to them.
#include "tests/unit/life_rig.h"

TEST(they_stay_in_the_water_and_apart_however_they_are_stirred) {
    for (int pond = 0; pond < COUNT_OF(rig_ponds); pond++) {
        struct rig *rig = rig_create(rig_ponds[pond]);
        rig_do(rig, "[{'op':'floaters','kind':'lily','count':4},{'op':'floaters','kind':'ball','count':4},"
                    "{'op':'floaters','count':20},{'op':'floaters','kind':'petal','count':20}]");
        const struct body *bodies = rig->life.bodies;
        unsigned revision = rig->life.revision;
        for (int tick = 0; tick < 4000; tick++) {
            rig_stir(rig, tick, 3400);
            rig_update(rig, true);
            for (int i = 0; i < rig->life.count; i++) {
                assert_true(rig_is_water(rig, bodies[i].at));
            }
        }
        for (int i = 0; i < rig->life.count; i++) {
            assert_true(bodies[i].kind != BODY_LILY ||
                        vec_distance(bodies[i].at, bodies[i].floater.mooring) < bodies[i].size);
            assert_true(vec_distance(bodies[i].at, bodies[i].was_at) * TICK_RATE < 0.05);
            for (int j = 0; j < i; j++) {
                assert_true(vec_distance(bodies[i].at, bodies[j].at) >
                            0.33 * (bodies[i].size + bodies[j].size));
            }
        }
        assert_int_equal(rig->life.revision, revision); // none had to be put back
        rig_destroy(rig);
    }
}

TEST(one_is_put_just_where_it_is_asked_for_and_a_finger_pushes_it) {
    struct rig *rig = rig_create("{'op':'floaters','x':0.5,'y':0.4,'drift':0}");
    const struct body *leaf = rig->life.bodies;
    assert_near(vec_distance(leaf->at, (struct vec){2, 0.9}), 0, 1e-9);
    int touched = 0;
    for (int tick = 0; tick < 100; tick++) {
        rig_finger(rig, 0.4 + 0.002 * tick, 0.4);
        rig_update(rig, true);
        touched += leaf->deed == DEED_TOUCHED;
    }
    assert_true(leaf->at.x > 4 * 0.598);
    assert_int_equal(touched, 1);
    rig_destroy(rig);
}

TEST(a_ball_is_dragged_thrown_and_bounces) {
    struct rig *rig = rig_create("{'op':'floaters','kind':'ball','x':0.5,'y':0.5,'drift':0}");
    const struct body *ball = rig->life.bodies;
    for (int tick = 0; tick < 120; tick++) { // round a circle, and off to the right at 1.5 m/s
        double angle = 2 * PI * tick / 120;
        rig_finger(rig, 0.5 + 0.12 * sin(angle), 0.3 + 0.2 * cos(angle));
        rig_update(rig, true);
        assert_true(vec_distance(ball->at, life_in_metres(&rig->life, rig->fingers.all->at)) < 0.1);
    }
    rig->fingers.count = 0;
    double furthest = 0;
    for (int tick = 0; tick < 600; tick++) {
        rig_update(rig, true);
        furthest = fmax(furthest, ball->at.x);
    }
    assert_near(furthest, 3.9, 0.02);
    assert_true(ball->at.x < 3.85);
    rig_destroy(rig);
}

TEST(left_alone_for_an_hour_they_do_not_gather_at_the_banks) {
    struct rig *rig = rig_create("{'op':'floaters','count':12}");
    for (int tick = 0; tick < 3600 * TICK_RATE; tick++) {
        rig_update(rig, true);
    }
    int out = 0;
    for (int i = 0; i < rig->life.count; i++) {
        out += clearance_at(&rig->life.around.clearance, rig->life.bodies[i].at) > 0.25;
    }
    assert_true(out >= 6);
    rig_destroy(rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(they_stay_in_the_water_and_apart_however_they_are_stirred),
        cmocka_unit_test(one_is_put_just_where_it_is_asked_for_and_a_finger_pushes_it),
        cmocka_unit_test(a_ball_is_dragged_thrown_and_bounces),
        cmocka_unit_test(left_alone_for_an_hour_they_do_not_gather_at_the_banks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
