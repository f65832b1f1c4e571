// What the unit tests share.
#pragma once

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "common/mem.h"

#define TEST(name) static void name(__attribute__((unused)) void **state)

// Unlike cmocka's own, this fails on NaN.
#define assert_near(value, expected, margin) check_near(value, expected, margin, __FILE__, __LINE__)

static inline void check_near(double value, double expected, double margin, const char *file, int line) {
    if (!(fabs(value - expected) <= margin)) {
        print_error("%.9g is not within %.3g of %.9g\n", value, margin, expected);
        _fail(file, line);
    }
}

// Seeded, and the same on every machine. From 0 up to 1.
static inline double chance(uint64_t *seed) {
    *seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
    return (double)(*seed >> 11) * 0x1p-53;
}

static inline int chance_below(uint64_t *seed, int count) {
    return (int)(chance(seed) * count);
}
