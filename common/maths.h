// Small numeric helpers.
#pragma once

#include <math.h>

#define PI 3.14159265358979323846

static inline int min_int(int a, int b) {
    return a < b ? a : b;
}

static inline int max_int(int a, int b) {
    return a > b ? a : b;
}

// NaN becomes `low`.
static inline double clamp(double value, double low, double high) {
    return value > low ? (value < high ? value : high) : low;
}

static inline float clampf(float value, float low, float high) {
    return value > low ? (value < high ? value : high) : low;
}

static inline double radians(double degrees) {
    return degrees * (PI / 180);
}

static inline double fraction(double value) {
    return value - floor(value);
}
