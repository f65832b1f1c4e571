// The camera and its keys.
#include "tests/unit/check.h"
#include "viewer/view/keys.h"

static int set_up(void **state) {
    struct view *view = *state = mem_alloc(1, sizeof *view);
    view->pond = (struct pond_info){.width = 4, .height = 2};
    view->spec.fixed_camera = 1 + CAMERA_PERSPECTIVE;
    shading_read(&view->shading, (struct reader){0});
    view_reset_camera(view);
    return 0;
}

static int tear_down(void **state) {
    free(*state);
    return 0;
}

// Where a point is as the camera sees it: to its right, above it, and ahead.
static void see(const struct camera *camera, double x, double y, double seen[3]) {
    for (int i = 0; i < 3; i++) {
        struct vector axis = camera->axes[i];
        seen[i] = (x - camera->eye.x) * axis.x + (y - camera->eye.y) * axis.y - camera->eye.z * axis.z;
    }
}

TEST(each_camera_key_does_its_own_thing_and_its_twin_undoes_it) {
    // Which way the pond's centre moves in the camera's eyes, and which of the camera's axes stays put.
    static const struct {
        const char *key, *copy;
        int moves, way, still_axis;
    } keys[] = {
        {"ArrowUp", "ArrowDown", AXIS_FORWARD, -1, AXIS_FORWARD},
        {"Home", "End", AXIS_UP, -1, AXIS_UP},
        {"ArrowLeft", "ArrowRight", AXIS_RIGHT, 1, AXIS_UP},
        {"PageUp", "PageDown", AXIS_UP, -1, AXIS_RIGHT},
        {"F1", "F2", 0, 0, AXIS_RIGHT},
        {"F3", "F4", 0, 0, AXIS_FORWARD},
        {"F5", "F6", 0, 0, AXIS_UP},
    };
    struct view *view = *state;
    for (int i = 0; i < COUNT_OF(keys); i++) {
        struct camera start = view->camera;
        double centre[2][3];
        double corner[3][3];
        see(&start, 2, 1, centre[0]);
        see(&start, 0, 0, corner[0]);
        assert_true(keys_press(view, keys[i].key));
        see(&view->camera, 2, 1, centre[1]);
        see(&view->camera, 0, 0, corner[1]);
        double moved = centre[1][keys[i].moves] - centre[0][keys[i].moves];
        assert_true(keys[i].way ? moved * keys[i].way > 0.05 : fabs(moved) < 1e-9);
        assert_true(fabs(corner[1][0] - corner[0][0]) + fabs(corner[1][1] - corner[0][1]) +
                        fabs(corner[1][2] - corner[0][2]) >
                    0.02);
        assert_near(view->camera.axes[keys[i].still_axis].x, start.axes[keys[i].still_axis].x, 1e-12);
        assert_near(view->camera.axes[keys[i].still_axis].z, start.axes[keys[i].still_axis].z, 1e-12);
        assert_true(keys_press(view, keys[i].copy));
        see(&view->camera, 0, 0, corner[2]);
        for (int axis = 0; axis < 3; axis++) {
            assert_near(corner[2][axis], corner[0][axis], 1e-9);
        }
    }
    assert_false(keys_press(view, "F7"));
}

TEST(no_amount_of_steering_puts_the_camera_under_water_or_out_of_true) {
    static const char *const keys[] = {"ArrowUp", "ArrowLeft", "End", "PageDown", "F1", "F3", "F5", "F2"};
    struct view *view = *state;
    uint64_t seed = 1;
    for (int i = 0; i < 50000; i++) {
        keys_press(view, keys[chance_below(&seed, COUNT_OF(keys))]);
        camera_orbit(&view->camera, chance(&seed), chance(&seed) - 0.5);
        camera_zoom(&view->camera, 2, chance(&seed), chance(&seed), 0.5 + 1.5 * chance(&seed));
        const struct vector *axes = view->camera.axes;
        assert_true(view->camera.eye.z > 0.17);
        assert_near(axes[0].x * axes[2].x + axes[0].y * axes[2].y + axes[0].z * axes[2].z, 0, 1e-9);
    }
}

TEST(zooming_from_the_top_keeps_the_spot_under_the_pointer) {
    struct view *view = *state;
    keys_press(view, "c");
    struct vector before;
    struct vector after;
    struct vector along;
    camera_ray(&view->camera, 2, 0.2, 0.7, &before, &along);
    camera_zoom(&view->camera, 2, 0.2, 0.7, 3);
    camera_ray(&view->camera, 2, 0.2, 0.7, &after, &along);
    assert_near(before.x, 0.8, 1e-9);
    assert_near(after.x, 0.8, 1e-9);
    assert_near(after.y, 1.4, 1e-9);
    assert_near(view->camera.zoom, 3, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(each_camera_key_does_its_own_thing_and_its_twin_undoes_it, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(no_amount_of_steering_puts_the_camera_under_water_or_out_of_true,
                                        set_up, tear_down),
        cmocka_unit_test_setup_teardown(zooming_from_the_top_keeps_the_spot_under_the_pointer, set_up,
                                        tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
