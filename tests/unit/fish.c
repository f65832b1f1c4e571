// How fish behave, over long seeded runs.
#include "server/life/mood.h"
#include "tests/unit/life_rig.h"

enum {
    SCHOOL = 9,
    MINUTE = 60 * TICK_RATE,
    ROAMING_TICKS = 20 * TICK_RATE, // in which each must get somewhere
};

struct tally {
    struct vec velocity[SCHOOL], anchor[SCHOOL];
    double roamed[SCHOOL], last_spin[SCHOOL];
    double hardest, shallowest, deepest, alignment;
    int samples, overlaps, grazes, reversals, states[FISH_NIBBLING + 1];
};

static const struct body *nearest_to(const struct rig *rig, const struct body *body) {
    const struct body *nearest = NULL;
    for (const struct body *other = rig->life.bodies; other < rig->life.bodies + rig->life.count; other++) {
        if (other != body &&
            (!nearest || vec_distance(other->at, body->at) < vec_distance(nearest->at, body->at))) {
            nearest = other;
        }
    }
    return nearest;
}

static void observe(const struct rig *rig, int i, int tick, struct tally *tally) {
    const struct body *body = &rig->life.bodies[i];
    const struct body *nearest = nearest_to(rig, body);
    assert_true(rig_is_water(rig, body->at));
    assert_true(vec_distance(body->at, body->was_at) < 0.1 * body->size);
    if (tick % ROAMING_TICKS == 0) {
        assert_true(!tick || tally->roamed[i] > 0.7 * body->size);
        tally->roamed[i] = 0;
        tally->anchor[i] = body->at;
    }
    tally->roamed[i] = fmax(tally->roamed[i], vec_distance(tally->anchor[i], body->at));
    struct vec velocity = vec_scale(vec_sub(body->at, body->was_at), TICK_RATE / body->size);
    tally->hardest = tick ? fmax(tally->hardest, vec_distance(velocity, tally->velocity[i]) * TICK_RATE) : 0;
    tally->velocity[i] = velocity;
    if (fabs(body->spin) > 0.15) {
        tally->reversals += body->spin * tally->last_spin[i] < 0;
        tally->last_spin[i] = body->spin;
    }
    tally->samples++;
    tally->states[body->fish.state]++;
    tally->grazes += !rig_is_water(rig, mood_nose(body));
    tally->overlaps += vec_distance(nearest->at, body->at) < 0.25 * body->size;
    tally->alignment += cos(nearest->angle - body->angle);
    tally->shallowest = fmin(tally->shallowest, body->fish.depth);
    tally->deepest = fmax(tally->deepest, body->fish.depth);
}

static struct tally watch(int pond, bool splashes) {
    struct rig *rig = rig_create(rig_ponds[pond]);
    struct tally tally = {.shallowest = 1};
    uint64_t seed = pond;
    rig_do(rig, "{'op':'fish','count':9}");
    for (int tick = 0; tick < 4 * MINUTE; tick++) {
        if (splashes && tick % 120 == 0) {
            double x = chance(&seed);
            life_splash(&rig->life, (const double[]){x, chance(&seed)}, 0.04);
        }
        rig_update(rig, true);
        for (int i = 0; i < SCHOOL; i++) {
            observe(rig, i, tick, &tally);
        }
    }
    rig_destroy(rig);
    return tally;
}

TEST(they_roam_any_pond_smoothly_and_keep_clear) {
    for (int pond = 0; pond < COUNT_OF(rig_ponds); pond++) {
        for (int splashes = 0; splashes < 2; splashes++) {
            struct tally tally = watch(pond, splashes);
            assert_true(tally.grazes < 0.01 * tally.samples);
            assert_true(tally.overlaps < 0.02 * tally.samples);
            assert_true(tally.reversals < 0.6 * tally.samples / TICK_RATE);
            assert_true(splashes || tally.hardest < 7); // lengths a second squared
        }
    }
}

TEST(they_cruise_glide_school_and_change_depth) {
    struct tally tally = watch(0, false);
    assert_true(tally.states[FISH_CRUISING] > 0.4 * tally.samples &&
                tally.states[FISH_GLIDING] > 0.2 * tally.samples);
    assert_near(tally.alignment / tally.samples, 0.5, 0.25);
    assert_true(tally.shallowest < 0.05 && tally.deepest > 0.9);
}

static void run(struct rig *rig, int ticks) {
    while (ticks--) {
        rig_update(rig, true);
    }
}

static struct rig *lone_fish(int seed, double shyness) {
    char text[200];
    snprintf(text, sizeof text,
             "[{'op':'set','size':[8,8],'grid':[200,200]},{'op':'fish','count':1,'seed':%d,'shyness':%g}]",
             seed, shyness);
    struct rig *rig = rig_create(text);
    rig->life.bodies->at = (struct vec){4, 4};
    run(rig, 1);
    return rig;
}

TEST(they_dart_from_a_splash_and_from_a_fast_finger_as_far_as_they_are_shy) {
    for (int seed = 0; seed < 40; seed++) {
        bool is_bold = seed % 5 == 0;
        struct rig *rig = lone_fish(seed, is_bold ? 0 : 0.5);
        const struct body *fish = rig->life.bodies;
        int startled = 0;
        for (int tick = 0; tick < TICK_RATE; tick++) {
            if (seed % 2 && tick < 20) { // from afar, at 5 m/s
                rig_finger(rig, 0.3 + 0.01 * tick, 0.48);
            } else if (!tick) {
                life_splash(&rig->life, (const double[]){0.5, 0.48}, 0.04);
            } else {
                rig->fingers.count = 0;
            }
            rig_update(rig, true);
            startled += fish->deed == DEED_STARTLED;
        }
        assert_int_equal(startled, !is_bold);
        assert_int_equal(vec_distance(fish->at, (struct vec){4, 0.48 * 8}) > 0.5, !is_bold);
        rig_destroy(rig);
    }
}

TEST(they_come_up_to_nibble_a_still_finger_and_then_lose_interest) {
    for (int seed = 0; seed < 20; seed++) {
        struct rig *rig = lone_fish(seed, 0.5);
        const struct body *fish = rig->life.bodies;
        int bites = 0;
        bool has_left = false;
        for (int tick = 0; tick < MINUTE / 2; tick++) {
            rig_finger(rig, 0.65, 0.5);
            rig_update(rig, true);
            if (fish->deed == DEED_NIBBLES) {
                bites++;
                assert_true(vec_distance(mood_nose(fish), (struct vec){5.2, 4}) < 0.25 &&
                            fish->fish.depth < 0.25);
            }
            has_left |= bites && fish->fish.state == FISH_CRUISING;
        }
        assert_true(bites >= 2 && has_left);
        rig_destroy(rig);
    }
}

TEST(a_lure_draws_them_round_every_bend) {
    static const double places[][2] = {
        {0.2, 0.8}, {0.9, 0.2}, {0.5, 0.5}, {0.92, 0.8}, {0.5, 0.5}}; // the last is land
    for (int pond = 0; pond < COUNT_OF(rig_ponds); pond++) {
        struct rig *rig = rig_create(rig_ponds[pond]);
        rig_do(rig,
               "[{'op':'fish','name':'called','count':5},{'op':'fish','name':'deaf','count':1,'seed':2}]");
        life_lure(
            &rig->life,
            &(struct lure){.x = places[pond][0], .y = places[pond][1], .duration = 90, .name = "called"});
        run(rig, MINUTE);
        for (int i = 0; i < 5; i++) {
            assert_true(vec_distance(rig->life.bodies[i].at, rig->life.around.route.goal) < 0.8);
        }
        assert_true(rig->life.bodies[5].fish.state <= FISH_GLIDING);
        run(rig, MINUTE);
        assert_true(rig->life.bodies[0].fish.state <= FISH_GLIDING);
        rig_destroy(rig);
    }
}

TEST(they_survive_rocks_put_on_them_and_a_pond_with_no_water) {
    struct rig *rig = rig_create("[{'op':'fish','count':30},{'op':'floaters','kind':'lily','count':10}]");
    static const char *const changes[] = {
        "{'op':'obstacle','name':'a','radius':1}",
        "{'op':'obstacle','name':'a','radius':0.1,'invert':true}",
        "{'op':'obstacle','name':'a','radius':10}",
        "{'op':'remove','name':'a'}",
        "{'op':'set','size':[0.05,0.05],'grid':[8,8],'speed':0.01}",
        "{'op':'set','size':[2000,20],'grid':[4000,40]}",
    };
    for (int i = 0; i < COUNT_OF(changes); i++) {
        rig_do(rig, changes[i]);
        for (int tick = 0; tick < 120; tick++) {
            rig_update(rig, true);
            for (const struct body *body = rig->life.bodies; body < rig->life.bodies + rig->life.count;
                 body++) {
                assert_true(i == 2 ? body->size == 0 : body->size > 0 && rig_is_water(rig, body->at));
            }
        }
    }
    rig_destroy(rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(they_roam_any_pond_smoothly_and_keep_clear),
        cmocka_unit_test(they_cruise_glide_school_and_change_depth),
        cmocka_unit_test(they_dart_from_a_splash_and_from_a_fast_finger_as_far_as_they_are_shy),
        cmocka_unit_test(they_come_up_to_nibble_a_still_finger_and_then_lose_interest),
        cmocka_unit_test(a_lure_draws_them_round_every_bend),
        cmocka_unit_test(they_survive_rocks_put_on_them_and_a_pond_with_no_water),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
