// What viewers are shown of fish and floaters, against what the server has.
#include "common/file.h"
#include "protocol/stream/decoder.h"
#include "server/life/food.h"
#include "server/life/guests.h"
#include "tests/unit/life_rig.h"
#include "viewer/render/poses.h"

static struct pose show(const struct rig *rig, enum pose_list list, float blend) {
    static struct life_look look;
    struct poses poses = {0};
    life_read(&look, (struct reader){.data = rig->shown.note.data, .left = rig->shown.note.size});
    poses_compose(&poses, &look, &rig->shown.tracks, blend);
    assert_int_equal(poses.lists[list].size, sizeof(struct pose));
    struct pose pose = *(const struct pose *)poses.lists[list].data;
    poses_destroy(&poses);
    return pose;
}

static void check_shown(const struct rig *rig, const struct body *body, enum pose_list list,
                        struct pose *last) {
    struct pose start = show(rig, list, 0);
    struct pose middle = show(rig, list, 0.5F);
    struct pose end = show(rig, list, 1);
    assert_true(last->size == 0 || (start.x == last->x && start.y == last->y && start.angle == last->angle));
    assert_near(middle.x, (start.x + end.x) / 2, 1e-6);
    double share = body->kind == BODY_FISH ? 0.03 : 0.045; // a quick floater may stray by three times 1.5%
    assert_near(vec_distance((struct vec){end.x, end.y}, body->at), 0, share * body->size);
    assert_near(remainder(end.angle - body->angle, 2 * PI), 0, 0.03);
    assert_near(end.size, body->size, 1e-6);
    if (body->kind == BODY_FISH) {
        assert_near(end.fish.depth, body->fish.depth, 0.03);
        assert_near(end.fish.bend, body->fish.bend, 0.1);
        double quick_tolerance = QUICK_TRACK_TOLERANCE * 2 * PI / track_scales[TRACK_BEAT];
        assert_near(remainder(end.fish.beat - body->fish.beat, 2 * PI), 0, quick_tolerance);
    }
    *last = end;
}

TEST(poses_are_close_to_the_truth_and_never_jump) {
    struct rig *rig = rig_create("[{'op':'fish','count':1},{'op':'floaters','kind':'ball'}]");
    struct pose last[2] = {0};
    rig_update(rig, true);
    // As after months, when these have run round the tracks' range.
    rig->life.bodies->fish.beat = 2 * PI * (0x1p31 / track_scales[TRACK_BEAT] - 10);
    rig->life.revision++;
    rig_update(rig, false);
    for (int tick = 0; tick < 6000; tick++) {
        rig_stir(rig, tick, 5000);
        rig_update(rig, true);
        check_shown(rig, &rig->life.bodies[0], POSES_FISH, &last[0]);
        check_shown(rig, &rig->life.bodies[1], POSES_BALLS, &last[1]);
    }
    rig_destroy(rig);
}

// Whatever shows must be about where a body is, at any moment between two ticks.
static void check_no_strays(const struct rig *rig, enum pose_list list, int kind) {
    static struct life_look look;
    struct poses poses = {0};
    life_read(&look, (struct reader){.data = rig->shown.note.data, .left = rig->shown.note.size});
    for (int quarters = 0; quarters <= 4; quarters++) {
        poses_compose(&poses, &look, &rig->shown.tracks, (float)quarters / 4);
        for (size_t i = 0; i < poses.lists[list].size / sizeof(struct pose); i++) {
            const struct pose *pose = (const struct pose *)poses.lists[list].data + i;
            double least = INFINITY;
            for (const struct body *body = rig->life.bodies; body < rig->life.bodies + rig->life.count;
                 body++) {
                if (body->kind == kind && body->size > 0) {
                    least = fmin(least, vec_distance(body->at, (struct vec){pose->x, pose->y}));
                }
            }
            assert_true(pose->presence < 0.02 || least < 0.06);
        }
    }
    poses_destroy(&poses);
}

TEST(food_and_painted_koi_come_and_go_unseen_and_stay_in_the_water_with_no_restart) {
    for (int pond = 0; pond < COUNT_OF(rig_ponds); pond++) {
        struct rig *rig = rig_create(rig_ponds[pond]);
        rig_do(rig, "{'op':'fish','count':6,'size':0.3}");
        roster_want_food(&rig->life, &rig->water.scene);
        roster_want_guests(&rig->life, &rig->water.scene);
        rig_update(rig, false);
        uint64_t random = 1;
        for (int tick = 0; tick < 1800; tick++) {
            const double at[2] = {random_next(&random), random_next(&random)};
            if (tick % 40 == 0) {
                food_throw(&rig->life, at, 8);
            } else if (tick % 90 == 1) {
                struct guest *guest = guests_add(&rig->life.guests, 1);
                guest->id = tick;
                memcpy(guest->at, at, sizeof at);
                guests_admit(&rig->life.guests, guest, 6);
                guests_call(guest, (const double[]){at[1], at[0]});
            }
            rig_update(rig, true);
            assert_false(rig->shown.restarted);
            for (const struct body *body = rig->life.bodies; body < rig->life.bodies + rig->life.count;
                 body++) {
                assert_true(body->size == 0 || rig_is_water(rig, body->at));
            }
            if (pond == 0) {
                check_no_strays(rig, POSES_FISH, BODY_FISH);
                check_no_strays(rig, POSES_PELLETS, BODY_FOOD);
            }
        }
        rig_destroy(rig);
    }
}

TEST(floaters_that_have_come_to_rest_send_nothing) {
    struct rig *rig = rig_create(
        "[{'op':'floaters','count':20,'drift':0},{'op':'floaters','kind':'lily','count':5,'drift':0}]");
    for (int tick = 0; tick < 2400; tick++) {
        rig_stir(rig, tick, 600);
        rig_update(rig, true);
        assert_true(tick != 599 || rig->shown.stepped);
        assert_true(tick < 2000 || !rig->shown.stepped);
    }
    rig_destroy(rig);
}

TEST(a_change_beyond_the_last_track_is_refused) {
    struct tracks tracks = {0};
    tracks_resize(&tracks, 2);
    struct reader good = {.data = (const uint8_t[]){2, 5}, .left = 2};
    struct reader bad = {.data = (const uint8_t[]){2, 5, 0, 1}, .left = 4};
    tracks_step(&tracks, &good);
    assert_true(!good.failed && tracks.all[0].value == 0 && tracks.all[1].value == -3);
    tracks_step(&tracks, &bad);
    assert_true(bad.failed);
    tracks_destroy(&tracks);
}

TEST(the_stored_sample_still_reads) {
    struct buffer file = {0};
    struct decoder decoder = {0};
    struct error error;
    assert_true(file_read(SAMPLES "/life-v1.bin", 1 << 20, &file, &error));
    for (struct reader in = {.data = file.data, .left = file.size}; in.left;) {
        size_t size = reader_uint(&in, 4);
        assert_int_equal(decoder_apply(&decoder, reader_bytes(&in, size), size, &error), DECODE_OK);
    }
    static struct life_look look;
    struct poses poses = {0};
    life_read(&look, stream_note(&decoder.stream, NOTE_LIFE));
    poses_compose(&poses, &look, &decoder.stream.tracks, 1);
    assert_int_equal(poses.lists[POSES_FISH].size, 2 * sizeof(struct pose));
    const struct pose *picture = (const struct pose *)poses.lists[POSES_PICTURES].data;
    assert_non_null(picture);
    assert_near(vec_distance((struct vec){picture->x, picture->y}, (struct vec){1, 1.125}), 0, 1e-3);
    assert_near(picture->size, 0.3, 1e-6);
    poses_destroy(&poses);
    decoder_destroy(&decoder);
    buffer_destroy(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(poses_are_close_to_the_truth_and_never_jump),
        cmocka_unit_test(food_and_painted_koi_come_and_go_unseen_and_stay_in_the_water_with_no_restart),
        cmocka_unit_test(floaters_that_have_come_to_rest_send_nothing),
        cmocka_unit_test(a_change_beyond_the_last_track_is_refused),
        cmocka_unit_test(the_stored_sample_still_reads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
