// The notation for hours, and what follows from it in real time zones.
#include "protocol/hours/notation.h"
#include "protocol/scene/scene_change.h"
#include "server/hours/opening.h"
#include "server/hours/sun.h"
#include "tests/unit/check.h"

// Of a text such as 2026-12-24 18:00, taken as UTC.
static time_t time_of(const char *text) {
    struct tm parts = {0};
    assert_non_null(strptime(text, "%Y-%m-%d %H:%M", &parts));
    return timegm(&parts);
}

TEST(the_notation_means_what_the_manual_says) {
    // The 21st of December 2026 is a Monday.
    static const struct {
        const char *text, *open, *closed;
    } cases[] = {
        {"Mo-Fr 09:00-18:00; Sa 10:00-16:00; Dec 25 off", "2026-12-21 09:00", "2026-12-21 08:59"},
        {"Mo-Fr 09:00-18:00; Sa 10:00-16:00; Dec 25 off", "2026-12-24 17:59", "2026-12-24 18:00"},
        {"Mo-Fr 09:00-18:00; Sa 10:00-16:00; Dec 25 off", "2026-12-26 12:00", "2026-12-25 12:00"},
        {"Fr 22:00-02:00; Sa 10:00-16:00", "2026-12-26 01:59", "2026-12-26 02:00"},
        {"Su 20:00-26:30", "2026-12-28 02:29", "2026-12-27 02:00"},
        {"20:00-02:00; Dec 25 off", "2026-12-25 01:00", "2026-12-26 01:00"},
        {"Sa-Mo", "2026-12-21 23:59", "2026-12-22 00:00"},
        {"Mo,We 09:00-12:00,14:00-18:00", "2026-12-23 14:00", "2026-12-23 13:00"},
        {"Mo-Fr 09:00-18:00; We 12:00-13:00 off", "2026-12-23 11:00", "2026-12-23 12:30"},
        {"Mo-Fr 09:00-18:00; We 19:00-21:00", "2026-12-23 20:00", "2026-12-23 10:00"},
        {"Mo-Fr 09:00-18:00, We 19:00-21:00", "2026-12-23 10:00", "2026-12-22 20:00"},
        {"24/7; Dec 24-Jan 02 off", "2027-01-03 00:00", "2027-01-02 23:59"},
        {"24/7; Dec 24-26,31,Jan 01: closed", "2026-12-27 12:00", "2026-12-31 12:00"},
        {"24/7; 2026 Dec 30-Jan 2 off", "2027-12-31 12:00", "2027-01-01 12:00"},
        {"Nov-Feb Su 10:00-11:00", "2027-02-28 10:30", "2027-03-07 10:30"},
        {"Feb 29", "2028-02-29 12:00", "2027-03-01 12:00"},
        {" monday \u2013 FRIDAY 9:00 \u2013 24:00 open;\r\n", "2026-12-25 23:59", "2026-12-26 00:00"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        struct timetable table;
        struct error error;
        if (!notation_read(&table, NOTATION_SPANS, cases[i].text, strlen(cases[i].text), &error) ||
            !timetable_has(&table, time_of(cases[i].open) / 60) ||
            timetable_has(&table, time_of(cases[i].closed) / 60)) {
            fail_msg("%s", cases[i].text);
        }
    }
}

TEST(a_mistake_is_named) {
    static const char *const cases[][2] = {
        {"Mo-Fr 9-18", "at \"9-18\": write days and 24-hour times"},
        {"Mo-Fr 09:00", "at the end: a closing time"},
        {"Mo-Xy 09:00-18:00", "at \"Xy\": a day is needed"},
        {"09:00-18:60", "at \"18:60\": there is no such time"},
        {"25:00-26:00", "no such time"},
        {"9:00am-5:00pm", "at \"am-5:00pm\""},
        {"24/7; PH off", "give their dates"},
        {"Feb 30 off", "at \"30\": that month has no such day"},
        {"2027 Jan 01-2026 Jan 01", "end before they begin"},
        {"sunrise-sunset", "at \"sunrise-sunset\""},
        {"Mo;;Tu", "write days"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        struct timetable table;
        struct error error = {0};
        assert_false(notation_read(&table, NOTATION_SPANS, cases[i][0], strlen(cases[i][0]), &error));
        if (!strstr(error.message, cases[i][1])) {
            fail_msg("%s: %s", cases[i][0], error.message);
        }
    }
}

// The batch holds the scene's texts.
static void set_hours(struct scene *scene, struct batch *batch, const char *json) {
    struct error error;
    scene_init(scene);
    assert_true(batch_read(batch, json, strlen(json), &error) &&
                scene_apply(scene, &batch->entries->command, 0, &error));
}

TEST(it_follows_summer_time) {
    static struct scene scene;
    struct batch batch = {0};
    struct opening opening = {0};
    set_hours(&scene, &batch, "{\"op\": \"hours\", \"open\": \"02:30-09:00\", \"zone\": \"Europe/Paris\"}");
    // In UTC. The clocks skip 02:30 on the 28th of March 2027, and have it twice on the 31st of October.
    static const char *const changes[][2] = {
        {"2027-03-27 09:00", "2027-03-28 01:00"}, {"2027-03-28 01:00", "2027-03-28 07:00"},
        {"2027-10-31 00:00", "2027-10-31 00:30"}, {"2027-10-31 01:30", "2027-10-31 08:00"},
        {"2045-07-01 05:00", "2045-07-01 07:00"}, {"2027-01-01 05:00", "2027-01-01 08:00"}};
    for (int i = 0; i < COUNT_OF(changes); i++) {
        opening_follow(&opening, &scene, time_of(changes[i][0]));
        assert_int_equal(opening.changes_at, time_of(changes[i][1]));
    }
    opening_destroy(&opening);
    batch_destroy(&batch);
}

TEST(however_the_clock_jumps_it_is_as_if_it_had_just_started) {
    static struct scene scene;
    struct batch batch = {0};
    struct opening running = {0};
    set_hours(&scene, &batch,
              "{\"op\": \"hours\", \"open\": \"Tu-Su 10:00-01:30; Dec 20-Jan 05 off\", \"zone\": "
              "\"Australia/Lord_Howe\"}");
    uint64_t seed = 1;
    time_t now = time_of("2026-12-01 00:00");
    for (int i = 0; i < 300; i++) {
        now += (time_t)((chance(&seed) - 0.4) * pow(10, 1 + 6 * chance(&seed)));
        struct opening fresh = {0};
        opening_follow(&running, &scene, now);
        opening_follow(&fresh, &scene, now);
        assert_true(running.is_open == fresh.is_open && running.changes_at == fresh.changes_at);
        opening_follow(&fresh, &scene, running.changes_at - 1);
        assert_true(fresh.is_open == running.is_open);
        opening_follow(&fresh, &scene, running.changes_at);
        assert_true(fresh.is_open != running.is_open);
        opening_destroy(&fresh);
    }
    opening_destroy(&running);
    batch_destroy(&batch);
}

TEST(the_sun_never_jumps) {
    for (int minute = 0; minute < DAY_MINUTES; minute++) {
        struct sun now = sun_at(minute / 60.0, 6, 21);
        struct sun next = sun_at((minute + 1) / 60.0, 6, 21);
        assert_near(next.ambient, now.ambient, 0.005);
        assert_near(next.angle, now.angle, 0.5);
    }
    assert_true(sun_at(2, 6, 21).ambient == 0 && sun_at(13.5, 6, 21).ambient > 0.9);
    assert_near(sun_at(21, 6, 21).ambient, 0.15, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_notation_means_what_the_manual_says),
        cmocka_unit_test(a_mistake_is_named),
        cmocka_unit_test(it_follows_summer_time),
        cmocka_unit_test(however_the_clock_jumps_it_is_as_if_it_had_just_started),
        cmocka_unit_test(the_sun_never_jumps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
