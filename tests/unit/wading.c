// People in the garden of the lobby guide: the dents that they make, and what the koi do.
#include "protocol/scene/measure.h"
#include "protocol/scene/scene_file.h"
#include "server/dents/wakes.h"
#include "server/life/spacing.h"
#include "tests/unit/life_rig.h"

#define DEPTH 0.009      // of a touch in the garden
#define LEAST_STEP 0.012 // the depth of a footfall, which no other dent of a walker has
enum {
    MOST_PEOPLE = 20,
    MOST_STEPS = 200,
};

struct lobby {
    struct rig *rig;
    struct wakes wakes;
    uint64_t seed;
    double jitter; // of the tracker, in metres
    int interval;  // ticks between its frames
    struct vec steps[MOST_STEPS];
    int step_count, furrows, small_drops;
};

static struct lobby *lobby_create(uint64_t seed, double jitter, int interval) {
    struct lobby *lobby = mem_alloc(1, sizeof *lobby);
    *lobby = (struct lobby){rig_create("[]"), .seed = seed, .jitter = jitter, .interval = interval};
    struct batch batch = {0};
    assert_true(scene_file_read(SAMPLES "/../../docs/scenes/garden-pond.json", &batch, &(struct error){0}));
    rig_apply(lobby->rig, &batch);
    batch_destroy(&batch);
    char text[200];
    snprintf(text, sizeof text, "[{'op':'set','size':[5,2.8]},{'op':'fish','merge':true,'seed':%d}]",
             (int)seed);
    rig_do(lobby->rig, text);
    return lobby;
}

static void lobby_destroy(struct lobby *lobby) {
    rig_destroy(lobby->rig);
    free(lobby);
}

static double noise(struct lobby *lobby) {
    double sum = 0;
    for (int i = 0; i < 12; i++) {
        sum += chance(&lobby->seed);
    }
    return lobby->jitter * (sum - 6);
}

static void count_dents(struct lobby *lobby) {
    struct water *water = &lobby->rig->water;
    const struct dent *dents = (const struct dent *)water->dents.data;
    for (int i = 0; i < water_dents_waiting(water); i++) {
        bool is_step = dents[i].length == 0 && dents[i].depth > LEAST_STEP;
        if (is_step && lobby->step_count < MOST_STEPS) {
            lobby->steps[lobby->step_count++] =
                vec_scale((struct vec){dents[i].x, dents[i].y}, water->shape.cell);
        }
        lobby->furrows += dents[i].length > 0;
        lobby->small_drops += dents[i].length == 0 && !is_step;
    }
    water->dents.size = 0;
}

static void tick(struct lobby *lobby, const struct vec *people, int count) {
    struct water *water = &lobby->rig->water;
    for (int i = 0; water->tick % lobby->interval == 0 && i < count; i++) {
        struct vec seen = people[i];
        seen.x += noise(lobby);
        seen.y += noise(lobby);
        double at[2];
        measure_in_shares(&water->scene.settings, seen, at);
        struct finger_move move = {.serial = i, .from = at, .to = at, .depth = DEPTH, .is_person = true};
        assert_false(wakes_follow(&lobby->wakes, &move, water));
    }
    lobby->rig->fingers.count = 0;
    wakes_advance(&lobby->wakes, water, &lobby->rig->fingers);
    count_dents(lobby);
    water->tick++;
    rig_update(lobby->rig, true);
}

// Along the middle of the floor, for 4.4 m.
static struct lobby *cross(double speed, double jitter, int interval) {
    struct lobby *lobby = lobby_create(1, jitter, interval);
    for (int ticks = 0; ticks * speed / TICK_RATE < 4.4; ticks++) {
        tick(lobby, &(struct vec){0.3 + ticks * speed / TICK_RATE, 1.4}, 1);
        assert_true(lobby->step_count >= 1); // from the first tick on
    }
    return lobby;
}

TEST(steps_fall_left_and_right_at_a_stride_that_follows_the_speed_however_slow_the_tracker) {
    static const struct {
        double speed, stride;
    } walks[] = {{0.3, 0.33}, {0.6, 0.47}, {1.2, 0.66}, {3, 1.04}};
    for (int i = 0; i < COUNT_OF(walks); i++) {
        for (int interval = 1; interval <= 6; interval += 5) {
            struct lobby *lobby = cross(walks[i].speed, 0.005, interval);
            const struct vec *steps = lobby->steps;
            int last = lobby->step_count - 1;
            assert_near((steps[last].x - steps[2].x) / (last - 2), walks[i].stride, 0.15 * walks[i].stride);
            for (int step = 1; step <= last; step++) {
                assert_near(steps[step].y - 1.4, step % 2 ? -0.11 : 0.11, 0.03);
            }
            bool runs = walks[i].speed > 2;
            assert_true(runs || lobby->furrows > 4 * last);
            assert_int_equal(lobby->rig->water.falling.size > 0, runs);
            lobby_destroy(lobby);
        }
    }
}

TEST(one_who_stands_stirs_faint_rings_and_jitter_makes_no_steps) {
    for (int interval = 1; interval <= 6; interval++) {
        struct lobby *lobby = lobby_create(interval, 0.04, interval);
        for (int i = 0; i < 60 * TICK_RATE; i++) {
            tick(lobby, &(struct vec){2.5, 1.4}, 1);
        }
        assert_int_equal(lobby->step_count, 1);
        assert_int_equal(lobby->furrows, 0);
        assert_in_range(lobby->small_drops, 50, 90);
        lobby_destroy(lobby);
    }
}

// Shares of the time: of a fish's, for the first two.
struct manners {
    double darting, underfoot, crossed;
};

// Whether their centres are within a quarter of a length, or their backbones within a tenth.
static bool pass_through(const struct body *a, const struct body *b) {
    struct spine own = spacing_spine(a);
    struct spine theirs = spacing_spine(b);
    double gap = INFINITY;
    for (int i = -5; i <= 5; i++) {
        struct vec part =
            vec_along(own.middle, vec_sub(i < 0 ? own.tail : own.head, own.middle), abs(i) / 5.0);
        gap = fmin(gap, vec_distance(part, vec_nearest_between(theirs.middle, theirs.head, part)));
        gap = fmin(gap, vec_distance(part, vec_nearest_between(theirs.middle, theirs.tail, part)));
    }
    return gap < 0.1 * a->size || vec_distance(a->at, b->at) < 0.25 * a->size;
}

static void observe(const struct life *life, const struct vec *people, int count, double weight,
                    struct manners *manners) {
    int fish = 0;
    while (life->bodies[fish].kind == BODY_FISH) {
        fish++;
    }
    bool crossed = false;
    for (const struct body *body = life->bodies; body < life->bodies + fish; body++) {
        bool underfoot = false;
        for (int i = 0; i < count; i++) {
            underfoot |= vec_distance(people[i], body->at) < 0.17;
        }
        for (const struct body *other = life->bodies; other < body; other++) {
            crossed |= pass_through(body, other);
        }
        manners->underfoot += underfoot * weight / fish;
        manners->darting += (body->fish.state == FISH_DARTING) * weight / fish;
    }
    manners->crossed += crossed * weight;
}

// They cross the floor to and fro, each at a pace of their own, and now and then stop.
static struct manners among(int count, double slowest, double fastest, uint64_t seed) {
    struct lobby *lobby = lobby_create(seed, 0.015, 2);
    struct vec people[MOST_PEOPLE];
    struct vec goals[MOST_PEOPLE];
    struct vec velocities[MOST_PEOPLE] = {0};
    int waits[MOST_PEOPLE] = {0};
    struct manners manners = {0};
    const int ticks = 120 * TICK_RATE;
    for (int t = 0; t < ticks; t++) {
        for (int i = 0; i < count; i++) {
            if (!t || vec_distance(people[i], goals[i]) < 0.4) {
                goals[i].x = random_between(&seed, 0.2, 4.8);
                goals[i].y = random_between(&seed, 0.2, 2.6);
                people[i] = t ? people[i] : goals[i];
                waits[i] = t && chance(&seed) < 0.25 ? 2 * TICK_RATE : 0;
            }
            double speed = waits[i]-- > 0 ? 0 : slowest + (fastest - slowest) * (i + 0.5) / count;
            velocities[i] = vec_eased_toward(velocities[i],
                                             vec_scale(vec_unit(vec_sub(goals[i], people[i])), speed), 0.4);
            people[i] = vec_along(people[i], velocities[i], TICK_SECONDS);
        }
        tick(lobby, people, count);
        observe(&lobby->rig->life, people, count, 1.0 / ticks, &manners);
    }
    lobby_destroy(lobby);
    print_message("%d people at %g to %g m/s: darting %.1f%%, underfoot %.1f%%, two in one place %.2f%%\n",
                  count, slowest, fastest, 100 * manners.darting, 100 * manners.underfoot,
                  100 * manners.crossed);
    return manners;
}

TEST(koi_part_round_walkers_and_dart_only_from_runners) {
    const double legs_share = PI * 0.17 * 0.17 / (5 * 2.8); // where a fish that took no notice would be
    for (uint64_t seed = 1; seed <= 3; seed++) {
        struct manners few = among(3, 0.5, 1.5, seed);
        struct manners crowd = among(MOST_PEOPLE, 0.5, 1.5, seed);
        assert_true(few.darting < 0.01 && crowd.darting < 0.01);
        assert_true(few.crossed < 0.02 && crowd.crossed < 0.02);
        assert_true(crowd.underfoot < 0.7 * MOST_PEOPLE * legs_share);
    }
    assert_true(among(3, 3, 3.5, 1).darting > 0.1);
}

static int koi_within(const struct lobby *lobby, struct vec place, double reach) {
    int count = 0;
    for (const struct body *body = lobby->rig->life.bodies; body->kind == BODY_FISH; body++) {
        count += vec_distance(body->at, place) < reach;
    }
    return count;
}

TEST(koi_follow_a_stroller_and_gather_round_one_who_stands) {
    for (uint64_t seed = 1; seed <= 4; seed++) {
        struct lobby *lobby = lobby_create(seed, 0.015, 2);
        double behind = 0;
        double ahead = 0;
        const int ticks = 40 * TICK_RATE;
        for (int t = 0; t < ticks; t++) { // round an oval, at about 0.5 m/s
            struct vec way = vec_at_angle(0.5 * t * TICK_SECONDS);
            struct vec at = {2.4 + 1.25 * way.x, 1.5 + 0.7 * way.y};
            struct vec heading = vec_unit((struct vec){-1.25 * way.y, 0.7 * way.x});
            tick(lobby, &at, 1);
            behind += (double)koi_within(lobby, vec_along(at, heading, -0.7), 0.7) / ticks;
            ahead += (double)koi_within(lobby, vec_along(at, heading, 0.7), 0.7) / ticks;
        }
        int most = 0;
        for (int t = 0; t < 15 * TICK_RATE; t++) {
            tick(lobby, &(struct vec){2.4, 1.4}, 1);
            most = max_int(most, koi_within(lobby, (struct vec){2.4, 1.4}, 0.7));
        }
        print_message("behind %.1f, ahead %.1f, round %d\n", behind, ahead, most);
        assert_true(behind > 2 && behind > 2 * ahead && most >= 5);
        lobby_destroy(lobby);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            steps_fall_left_and_right_at_a_stride_that_follows_the_speed_however_slow_the_tracker),
        cmocka_unit_test(one_who_stands_stirs_faint_rings_and_jitter_makes_no_steps),
        cmocka_unit_test(koi_part_round_walkers_and_dart_only_from_runners),
        cmocka_unit_test(koi_follow_a_stroller_and_gather_round_one_who_stands),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
