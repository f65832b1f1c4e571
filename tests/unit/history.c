// The history's limit on pictures.
#include "server/pond/history.h"
#include "tests/unit/check.h"

TEST(old_steps_make_way_for_pictures_that_only_they_hold) {
    static struct scene scene;
    static struct history history;
    const size_t size = HISTORY_PICTURE_BYTES / 4;
    void *bytes = mem_alloc(size, 1);
    scene_init(&scene);
    for (int step = 1; step <= 16; step++) {
        history_add(&history, &scene);
        if (step == 1 || step > 10) { // the first picture stays for ten steps, and counts once
            blob_release(scene.look.floor_picture);
            scene.look.floor_picture = blob_create(bytes, size);
        }
        history_trim(&history, &scene);
        assert_int_equal(history.sides[HISTORY_PAST].count, step <= 14 ? step : 4);
    }
    history_destroy(&history);
    scene_release(&scene);
    free(bytes);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(old_steps_make_way_for_pictures_that_only_they_hold)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
