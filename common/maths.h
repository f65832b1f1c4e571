// Small numeric helpers.
#pragma once

#include <math.h>

#include "common/portable_maths.h"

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

static inline double squared(double value) {
    return value * value;
}

// From 0 at `low` to 1 at `high`, level at both, as in GLSL.
static inline double smooth_step(double low, double high, double value) {
    double share = clamp((value - low) / (high - low), 0, 1);
    return share * share * (3 - 2 * share);
}

// The less of the two, with the corner rounded off where they are within `width` of each other.
static inline double smooth_min(double a, double b, double width) {
    return fmin(a, b) - squared(fmax(width - fabs(a - b), 0)) / (4 * width);
}

static inline double radians(double degrees) {
    return degrees * (PI / 180);
}

static inline double fraction(double value) {
    return value - floor(value);
}

// Between two pairs of values, one above the other. `x` and `y` run from 0 to 1.
static inline double bilinear(const float upper[2], const float lower[2], double x, double y) {
    return (1 - y) * ((1 - x) * upper[0] + x * upper[1]) + y * ((1 - x) * lower[0] + x * lower[1]);
}

// From 0 to 1.
static inline double linear_light(double srgb) {
    return srgb < 0.04045 ? srgb / 12.92 : pow((srgb + 0.055) / 1.055, 2.4);
}
