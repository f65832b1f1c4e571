#include "common/portable_maths.h"

#ifdef __wasm__
// WebAssembly has no fused arithmetic, and brings its own C library.
#include <math.h>
#define PORTABLE(name, accuracy) name
#else
// SLEEF promises the same results everywhere for the functions whose names have "cinz". The accuracy is in
// tenths of the last place.
#include <sleef.h>
#define PORTABLE(name, accuracy) Sleef_cinz_##name##d1_u##accuracy##purec
#endif

double portable_sin(double angle) {
    return PORTABLE(sin, 10)(angle);
}

double portable_cos(double angle) {
    return PORTABLE(cos, 10)(angle);
}

double portable_tan(double angle) {
    return PORTABLE(tan, 10)(angle);
}

double portable_atan2(double y, double x) {
    return PORTABLE(atan2, 10)(y, x);
}

double portable_exp(double power) {
    return PORTABLE(exp, 10)(power);
}

double portable_expm1(double power) {
    return PORTABLE(expm1, 10)(power);
}

double portable_log1p(double value) {
    return PORTABLE(log1p, 10)(value);
}

double portable_log2(double value) {
    return PORTABLE(log2, 10)(value);
}

double portable_pow(double base, double power) {
    return PORTABLE(pow, 10)(base, power);
}

double portable_tanh(double value) {
    return PORTABLE(tanh, 10)(value);
}

double portable_hypot(double x, double y) {
    return PORTABLE(hypot, 05)(x, y);
}
