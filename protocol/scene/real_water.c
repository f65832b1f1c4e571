#include "protocol/scene/real_water.h"

#include "common/maths.h"

#define GRAVITY 9.81   // m/s^2
#define TENSION 7.3e-5 // surface tension over density, in m^3/s^2

double real_water_frequency(const struct settings *settings, double wavenumber) {
    double k = wavenumber;
    return sqrt((GRAVITY * k + TENSION * k * k * k) * portable_tanh(k * settings->depth)) /
           settings->slow_motion;
}

// By bisection, since the frequency rises with the wavenumber.
double real_water_wavenumber(const struct settings *settings, double frequency) {
    double low = 1e-6;
    double high = 1e6;
    while (high > low * (1 + 1e-7)) {
        double middle = sqrt(low * high);
        if (real_water_frequency(settings, middle) < frequency) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low;
}

double real_water_group_speed(const struct settings *settings, double wavenumber) {
    double step = 1e-4 * wavenumber;
    return (real_water_frequency(settings, wavenumber + step) -
            real_water_frequency(settings, wavenumber - step)) /
           (2 * step);
}
