// Gradual changes of the look: in the scene, in the stream, and as a viewer draws them a little at a time.
#include "protocol/notes/transition.h"
#include "common/file.h"
#include "common/maths.h"
#include "protocol/scene/scene_change.h"
#include "protocol/stream/decoder.h"
#include "tests/unit/check.h"
#include "viewer/render/daylight.h"
#include "viewer/render/poses.h"
#include "viewer/render/sweep.h"

// What viewers are told after the command.
static struct shading apply(struct scene *scene, uint64_t tick, const char *json) {
    struct batch batch = {0};
    struct error error = {0};
    assert_true(batch_read(&batch, json, strlen(json), &error));
    assert_true(scene_apply(scene, &batch.entries[0].command, tick, &error));
    batch_destroy(&batch);
    struct shading shading;
    struct buffer note = {0};
    scene_shading(scene, &shading);
    shading_write(&shading, &note);
    shading_read(&shading, (struct reader){.data = note.data, .left = note.size});
    buffer_destroy(&note);
    return shading;
}

TEST(a_change_takes_its_time_and_another_starts_from_where_it_has_got_to) {
    static struct scene scene;
    scene_init(&scene);
    struct shading noon = apply(&scene, 0, "{\"op\":\"look\",\"ambient\":1,\"sun_angle\":350}");
    struct shading going =
        apply(&scene, 600, "{\"op\":\"look\",\"ambient\":0,\"sun_angle\":30,\"transition\":100}");
    assert_false(shading_jumps(&noon, &going, 599.5));
    assert_near(shading_at(&going, 2100).look.ambient, 0.75, 1e-9);
    assert_near(remainder(shading_at(&going, 2100).look.sun_angle, 360), 0, 1e-9);
    assert_true(shading_is_changing(&going, 6599) && !shading_is_changing(&going, 6600));

    struct shading back = apply(&scene, 3600, "{\"op\":\"look\",\"ambient\":1}");
    assert_false(shading_jumps(&going, &back, 3599.5));
    assert_near(shading_at(&back, 6600).look.ambient, 0.75, 1e-9);
    struct shading tiled = apply(&scene, 4000, "{\"op\":\"look\",\"floor\":\"tiles\"}");
    assert_true(shading_jumps(&back, &tiled, 4000));
    assert_near(shading_at(&tiled, 6600).look.ambient, 0.75, 1e-9);
    struct shading sudden = apply(&scene, 4100, "{\"op\":\"look\",\"ambient\":0.2,\"transition\":0}");
    assert_true(shading_jumps(&tiled, &sudden, 4100));
    assert_near(shading_at(&sudden, 4100).look.ambient, 0.2, 1e-9);
}

TEST(the_light_has_no_step_at_any_hour) {
    struct shading shading;
    shading_read(&shading, (struct reader){0});
    for (int style = STYLE_POOL; style <= STYLE_OCEAN; style++) {
        struct look look = shading.look;
        look.style = style;
        double last[4] = {0};
        for (int step = 0; step <= 1000; step++) {
            double now[4];
            look.ambient = step / 1000.0;
            daylight_on_ground(&look, now);
            now[3] = daylight_sun(&look).z;
            for (int i = 0; i < COUNT_OF(now); i++) {
                assert_true(now[i] > 0);
                assert_true(step == 0 || fabs(now[i] - last[i]) < 0.007);
                last[i] = now[i];
            }
        }
    }
}

TEST(a_sweep_draws_few_rows_at_once_and_leaves_none_out_of_date) {
    enum {
        ROWS = 97
    };
    uint64_t seed = 1;
    struct sweep sweep = {0};
    for (int trial = 0; trial < 200; trial++) {
        bool is_fresh[ROWS] = {0};
        int changes = 1 + chance_below(&seed, 30);
        for (int frame = 0; frame < changes || sweep.left > 0; frame++) {
            struct relighting relighting = {frame < changes, 0.1 * chance(&seed)};
            if (relighting.has_changed) {
                memset(is_fresh, 0, sizeof is_fresh);
            }
            struct band band = sweep_next(&sweep, relighting, ROWS);
            assert_true(band.end - band.first <= relighting.laps * ROWS + 1);
            for (int row = band.first; row < band.end; row++) {
                is_fresh[row] = true;
            }
        }
        assert_null(memchr(is_fresh, false, sizeof is_fresh));
        assert_int_equal(sweep_next(&sweep, (struct relighting){.laps = 5}, ROWS).end, 0);
    }
}

// Noon on its way to night, in the rain, on a table.
TEST(the_stored_sample_still_reads) {
    struct buffer file = {0};
    struct decoder decoder = {0};
    struct error error;
    assert_true(file_read(SAMPLES "/garden-v1.bin", 1 << 20, &file, &error));
    for (struct reader in = {.data = file.data, .left = file.size}; in.left;) {
        size_t size = reader_uint(&in, 4);
        assert_int_equal(decoder_apply(&decoder, reader_bytes(&in, size), size, &error), DECODE_OK);
    }
    struct shading shading;
    shading_read(&shading, stream_note(&decoder.stream, NOTE_LOOK));
    assert_near(shading.garden_scale, 0.5, 1e-9);
    assert_near(shading_at(&shading, 360).look.ambient, 0.93 / 2, 1e-9);
    assert_near(shading_at(&shading, 360).wetness, 0.5, 1e-9);
    static struct life_look look;
    struct poses poses = {0};
    life_read(&look, stream_note(&decoder.stream, NOTE_LIFE));
    poses_compose(&poses, &look, &decoder.stream.tracks, 1);
    const struct pose *lanterns = (const struct pose *)poses.lists[POSES_LANTERNS].data;
    assert_non_null(lanterns);
    assert_true(lanterns->presence > 0 && lanterns->presence < 1);
    poses_destroy(&poses);
    decoder_destroy(&decoder);
    buffer_destroy(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_change_takes_its_time_and_another_starts_from_where_it_has_got_to),
        cmocka_unit_test(the_light_has_no_step_at_any_hour),
        cmocka_unit_test(a_sweep_draws_few_rows_at_once_and_leaves_none_out_of_date),
        cmocka_unit_test(the_stored_sample_still_reads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
