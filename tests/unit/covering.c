#include "viewer/render/covering.h"
#include "tests/unit/check.h"

enum {
    MOST_SIDE = 70
};

// Returns how many squares it takes. Adds 1 to `counts` for each tile of each.
static size_t count_cover(const uint8_t *marks, int columns, int rows, int *counts) {
    struct buffer found = {0};
    covering_find(&(struct tile_marks){marks, 1, columns, rows}, &found);
    const struct square *squares = (const struct square *)found.data;
    size_t count = found.size / sizeof *squares;
    for (size_t i = 0; i < count; i++) {
        assert_true(squares[i].right <= columns && squares[i].top <= rows);
        for (int y = squares[i].bottom; y < squares[i].top; y++) {
            for (int x = squares[i].left; x < squares[i].right; x++) {
                counts[y * columns + x]++;
            }
        }
    }
    buffer_destroy(&found);
    return count;
}

TEST(each_marked_tile_is_covered_once_and_few_others) {
    uint64_t seed = 1;
    for (int round = 0; round < 300; round++) {
        int columns = 1 + chance_below(&seed, MOST_SIDE);
        int rows = 1 + chance_below(&seed, MOST_SIDE);
        double share = chance(&seed);
        uint8_t marks[MOST_SIDE * MOST_SIDE] = {0};
        int counts[MOST_SIDE * MOST_SIDE] = {0};
        int marked = 0;
        int covered = 0;
        for (int i = 0; i < columns * rows; i++) {
            marks[i] = chance(&seed) < share;
        }
        count_cover(marks, columns, rows, counts);
        for (int i = 0; i < columns * rows; i++) {
            assert_in_range(counts[i], marks[i], 1);
            marked += marks[i];
            covered += counts[i];
        }
        assert_true(covered <= 1.5 * marked);
    }
}

TEST(open_water_with_a_speck_is_one_square_and_nothing_is_none) {
    uint8_t marks[MOST_SIDE * MOST_SIDE] = {0};
    int counts[MOST_SIDE * MOST_SIDE] = {0};
    assert_int_equal(count_cover(marks, MOST_SIDE, 40, counts), 0);
    memset(marks, 1, sizeof marks);
    marks[MOST_SIDE + 1] = 0;
    assert_int_equal(count_cover(marks, MOST_SIDE, 40, counts), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_marked_tile_is_covered_once_and_few_others),
        cmocka_unit_test(open_water_with_a_speck_is_one_square_and_nothing_is_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
