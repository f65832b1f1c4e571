// Functions that give the same bits on every machine, for all that shapes the water. The C library's differ
// in their last bit between processors and versions, and fish soon grow that into another path.
// Its sqrt, rounding and remainders are exact, so they need no stand-in.
#pragma once

double portable_sin(double angle);
double portable_cos(double angle);
double portable_tan(double angle);
double portable_atan2(double y, double x);
double portable_exp(double power);
double portable_expm1(double power);
double portable_log1p(double value);
double portable_log2(double value);
double portable_pow(double base, double power);
double portable_tanh(double value);
double portable_hypot(double x, double y);
