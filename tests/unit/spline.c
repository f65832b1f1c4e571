#include "viewer/view/spline.h"
#include "common/maths.h"
#include "tests/unit/check.h"

static double wave(const struct layer_shape *shape, int cell, double angle) {
    int row = cell / shape->columns;
    double x = shape->left + (cell % shape->columns + 0.5) * shape->cell;
    double y = shape->top + (row + 0.5) * shape->cell;
    return sin(2 * PI * (x * cos(angle) + y * sin(angle)) + angle);
}

TEST(five_samples_a_wave_give_the_wave_back_right_to_the_edge) {
    const struct layer_shape coarse = {21, 16, .left = -0.6F, .top = -0.6F, .cell = 0.2F};
    const struct layer_shape fine = {90, 60, .cell = 1.0F / 30};
    struct buffer scratch = {0};
    for (int degrees = 0; degrees < 360; degrees += 15) {
        float samples[21 * 16];
        float heights[90 * 60] = {0};
        for (int i = 0; i < COUNT_OF(samples); i++) {
            samples[i] = (float)wave(&coarse, i, radians(degrees));
        }
        spline_fit(samples, &coarse);
        spline_add(samples, &coarse, heights, &fine, &scratch);
        for (int i = 0; i < COUNT_OF(heights); i++) {
            assert_near(heights[i], wave(&fine, i, radians(degrees)), 0.015);
        }
    }
    buffer_destroy(&scratch);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(five_samples_a_wave_give_the_wave_back_right_to_the_edge)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
