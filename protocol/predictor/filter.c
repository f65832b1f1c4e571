#include "protocol/predictor/filter.h"

#include <math.h>
#include <stdlib.h>

struct filter filter_make(enum filter_kind kind, int cells, const int rules[2]) {
    struct filter filter = {.kind = kind,
                            .inputs = cells,
                            .outputs = cells,
                            .low_rule = rules[0],
                            .high_rule = rules[1],
                            .taps = 3,
                            .is_regular = cells % 2 == 0};
    if (kind == FILTER_HALVE) {
        filter.outputs = filter_halved(cells);
        filter.taps = filter.is_regular ? 6 : 7;
    } else {
        filter.inputs = filter_halved(cells);
        if (!filter.is_regular) {
            filter.taps = cells == 1 ? 7 : 5;
        }
    }
    return filter;
}

// The quadratic B-spline, which blurs by the same amount wherever between two cells it is centred.
static float spline(float distance) {
    float size = fabsf(distance);
    if (size < 0.5F) {
        return 0.75F - size * size;
    }
    return size < 1.5F ? 0.5F * ((1.5F - size) * (1.5F - size)) : 0;
}

// Between cell `fine` of `fines` and cell `coarse` of `coarses`: that spline, blurred by 1 4 6 4 1.
static float kernel(int fine, int fines, int coarse, int coarses) {
    float d = (float)abs((2 * fine + 1) * coarses - (2 * coarse + 1) * fines) / (float)(2 * coarses);
    return (((spline(d + 2) + spline(d - 2)) + 4 * (spline(d + 1) + spline(d - 1))) + 6 * spline(d)) / 16;
}

float filter_weight(const struct filter *filter, int output, int tap) {
    int input = filter_first(filter, output) + tap;
    if (filter->kind == FILTER_HALVE) {
        return kernel(input, filter->inputs, output, filter->outputs);
    }
    return kernel(output, filter->outputs, input, filter->inputs) *
           ((float)filter->outputs / (float)filter->inputs);
}
