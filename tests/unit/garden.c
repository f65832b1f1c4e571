// Gardens of every size, and what falls, sinks and is nudged in them.
#include "tests/unit/life_rig.h"
#include "viewer/render/poses.h"

static const struct vec sizes[] = {{0.6, 0.4}, {0.6, 0.9}, {1.2, 0.7}, {4, 2.25}, {2.25, 4},
                                   {12, 3},    {10, 10},   {30, 18},   {30, 2}};

// On a coarse grid, which is quick to lay out.
static struct rig *create_garden(struct vec size, int seed) {
    char commands[200];
    double cell = sqrt(size.x * size.y / 20000);
    double columns = round(size.x / cell);
    snprintf(commands, sizeof commands,
             "[{'op':'garden','seed':%d},{'op':'set','size':[%g,%g],'grid':[%g,%g]}]", seed, size.x, size.y,
             columns, round(size.y * columns / size.x));
    return rig_create(commands);
}

static int count_kind(const struct rig *rig, enum body_kind kind) {
    int count = 0;
    for (int i = 0; i < rig->life.count; i++) {
        count += rig->life.bodies[i].kind == (int)kind && rig->life.bodies[i].size > 0;
    }
    return count;
}

// In square metres.
static double water_area(const struct rig *rig) {
    const struct layer_shape *shape = &rig->water.shape;
    int cells = 0;
    for (int i = 0; i < shape->columns * shape->rows; i++) {
        cells += rig->water.terrain.medium[i] != MEDIUM_SOLID;
    }
    return cells * squared(shape->cell);
}

static struct poses show(const struct rig *rig) {
    static struct life_look look;
    struct poses poses = {0};
    life_read(&look, (struct reader){.data = rig->shown.note.data, .left = rig->shown.note.size});
    poses_compose(&poses, &look, &rig->shown.tracks, 1);
    return poses;
}

// The first of a list, or one with no presence.
static struct pose show_one(const struct rig *rig, enum pose_list list) {
    struct poses poses = show(rig);
    struct pose pose =
        poses.lists[list].size ? *(const struct pose *)poses.lists[list].data : (struct pose){0};
    poses_destroy(&poses);
    return pose;
}

TEST(every_size_has_open_water_and_life_in_proportion) {
    for (int i = 0; i < 3 * COUNT_OF(sizes); i++) {
        struct vec size = sizes[i % COUNT_OF(sizes)];
        struct rig *rig = create_garden(size, 1 + i);
        double scale = rig->water.scene.settings.garden_scale;
        double covered = 0;
        for (const struct body *body = rig->life.bodies; body < rig->life.bodies + rig->life.count; body++) {
            assert_true(body->size > 0 && rig_is_water(rig, body->at));
            if (body->kind == BODY_FISH) {
                assert_near(body->size / scale, 0.48, 0.1);
            } else {
                covered += PI / 4 * squared(body->size);
            }
        }
        assert_true(water_area(rig) - covered > 2.0 / 3 * size.x * size.y);
        assert_true(fmin(size.x, size.y) < 2 ? scale < 0.6 : scale == 1);
        assert_true(count_kind(rig, BODY_FISH) >= (size.x * size.y >= 100 ? 30 : 4));
        assert_true(count_kind(rig, BODY_LILY) >= 3);
        rig_destroy(rig);
    }
}

TEST(a_stone_keeps_its_shape_in_a_long_pond) {
    for (int seed = 1; seed < 9; seed++) {
        char commands[200];
        snprintf(commands, sizeof commands,
                 "[{'op':'set','size':[12,1],'grid':[600,50]},{'op':'obstacle','shape':'stone','radius':0.3,'"
                 "seed':%d}]",
                 seed);
        struct rig *rig = rig_create(commands);
        assert_near(12 - water_area(rig), PI * 0.3 * 0.3, 0.08);
        for (int step = 0; step < 24; step++) {
            struct vec way = vec_at_angle(2 * PI * step / 24);
            assert_false(rig_is_water(rig, vec_along((struct vec){6, 0.5}, way, 0.17)));
            assert_true(rig_is_water(rig, vec_along((struct vec){6, 0.5}, way, 0.47)));
        }
        rig_destroy(rig);
    }
}

TEST(a_leaf_falls_in_with_a_ring_and_sinks_and_never_jumps_in_sight) {
    struct rig *rig = rig_create("[{'op':'set','grid':[96,54]},{'op':'floaters','count':1,'lifetime':2}]");
    struct pose last = show_one(rig, POSES_LEAVES);
    int landings = 0;
    double highest = 0;
    double deepest = 0;
    for (int tick = 0; tick < 30 * TICK_RATE; tick++) {
        rig->water.dents.size = 0;
        rig_update(rig, true);
        struct pose pose = show_one(rig, POSES_LEAVES);
        if (rig->life.bodies->floater.has_landed) {
            life_stir(&rig->life, &rig->water);
            assert_true(rig->water.dents.size > 0);
            assert_near(pose.height, 0, 0.01);
            landings++;
        }
        assert_near(pose.presence, last.presence, 0.1);
        assert_true(last.presence == 0 || pose.presence == 0 ||
                    hypotf(pose.x - last.x, pose.y - last.y) < 0.03);
        highest = fmax(highest, pose.height);
        deepest = fmax(deepest, pose.sunk);
        last = pose;
    }
    assert_int_equal(landings, 2);
    assert_true(highest > 0.5 && deepest > 0.9);
    rig_destroy(rig);
}

// How far a pad moves while a koi is held under its edge at this depth. Also, the widest that the koi gapes.
static double nudge(double depth, double *gape) {
    struct rig *rig = rig_create("[{'op':'set','grid':[96,54]},{'op':'fish','count':1,'size':0.5},"
                                 "{'op':'floaters','kind':'lily','count':1,'x':0.5,'y':0.5,'drift':0}]");
    struct body *fish = &rig->life.bodies[0];
    const struct body *pad = &rig->life.bodies[1];
    const struct vec start = pad->at;
    *gape = 0;
    for (int tick = 0; tick < 3 * TICK_RATE; tick++) {
        fish->at = (struct vec){start.x - 0.22, start.y};
        fish->angle = 0;
        fish->fish.depth = depth;
        rig_update(rig, true);
        *gape = fmax(*gape, show_one(rig, POSES_FISH).gape);
    }
    double moved = pad->at.x - start.x;
    rig_destroy(rig);
    return moved;
}

TEST(a_koi_that_rises_nudges_a_pad_and_opens_its_mouth) {
    double gape;
    assert_near(nudge(0.8, &gape), 0, 0.002);
    assert_true(gape == 0);
    assert_true(nudge(0.02, &gape) > 0.02);
    assert_true(gape > 0.9);
}

TEST(a_flower_stands_beside_its_pad) {
    struct rig *rig =
        rig_create("[{'op':'set','grid':[96,54]},{'op':'floaters','kind':'lily','count':1,'flowers':1}]");
    struct pose pad = show_one(rig, POSES_PADS);
    struct pose flower = show_one(rig, POSES_FLOWERS);
    assert_true(flower.presence == 1 && hypotf(pad.x - flower.x, pad.y - flower.y) > pad.size / 2);
    rig_destroy(rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_size_has_open_water_and_life_in_proportion),
        cmocka_unit_test(a_stone_keeps_its_shape_in_a_long_pond),
        cmocka_unit_test(a_leaf_falls_in_with_a_ring_and_sinks_and_never_jumps_in_sight),
        cmocka_unit_test(a_koi_that_rises_nudges_a_pad_and_opens_its_mouth),
        cmocka_unit_test(a_flower_stands_beside_its_pad),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
