// Medians and their like, which a few wild numbers do not move.
#pragma once

// The value that this share of them is below. There must be at least one, and no NaN. It sorts them.
float quantile_of(float *values, int count, double share);

static inline float median_of(float *values, int count) {
    return quantile_of(values, count, 0.5);
}
