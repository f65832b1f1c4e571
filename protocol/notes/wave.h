// An analytic wave, and the clock that moves it.
#pragma once

#include "protocol/fields/field.h"

enum {
    MAX_WAVES = 32,
    MAX_WAVE_FACTOR = 20, // for the settings wave_height and wave_speed
};

enum wave_kind {
    WAVE_PLANE,
    WAVE_RADIAL,
};

struct wave {
    char name[NAME_MAX_BYTES + 1];
    int kind;
    double amplitude, wavelength, speed, angle, x, y, phase;
    bool bump;
};

extern const struct field wave_fields[];

// A time that runs at an adjustable rate, and does not jump when the rate changes.
struct paced_clock {
    double tick;  // when the rate last changed
    double value; // what it read then
    double rate;  // per second
};

double paced_clock_read(const struct paced_clock *clock, double tick, double tick_rate);
void paced_clock_set_rate(struct paced_clock *clock, double rate, double tick, double tick_rate);

// A wave as shaders take it: two vec4s. With p in metres, its height is
// amplitude * sin(2 pi (s * per_metre + turns)), where s is the distance from `origin`, along `direction`
// for a plane wave. Time is folded into `turns` here, in double, so that months of it lose nothing.
struct wave_uniform {
    float origin[2], direction[2];
    float amplitude, per_metre, turns, is_radial;
};

// Its phase at its origin, from 0 to 1.
double wave_turns(const struct wave *wave, double time);
struct wave_uniform wave_at(const struct wave *wave, double pond_width, double pond_height, double time);
