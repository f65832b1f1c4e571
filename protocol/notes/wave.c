#include "protocol/notes/wave.h"

#include "common/maths.h"

const struct field wave_fields[] = {
    {FIELD(wave, name, NAME), HELP("A wave of the same name is replaced. Without one, the server picks one")},
    {FIELD(wave, kind, CHOICE), CHOICES("plane", "radial"), HELP("Straight crests, or rings")},
    {FIELD(wave, amplitude, NUMBER), .max = 10, .initial = {0.005}, .unit = "m", HELP("Height of a crest")},
    {FIELD(wave, wavelength, NUMBER), .min = 0.005, .max = 10000, .initial = {1.2}, .unit = "m",
     HELP("The distance from crest to crest")},
    {FIELD(wave, speed, NUMBER), .min = -100, .max = 100, .initial = {0.3}, .unit = "m/s",
     HELP("How fast the crests travel. Below 0, they run backward, or inward")},
    {FIELD(wave, angle, NUMBER), ANGLE, HELP("Where a plane wave heads: 0 is right, 90 is down")},
    {FIELD(wave, x, NUMBER), .min = -10, .max = 11,
     HELP("Where distance is counted from: 0 is the pond's left edge, and 1 its right")},
    {FIELD(wave, y, NUMBER), .min = -10, .max = 11,
     HELP("Where distance is counted from: 0 is the pond's top edge, and 1 its bottom")},
    {FIELD(wave, phase, NUMBER), ANGLE, HELP("Shifts the crests: 360 is one wavelength")},
    {FIELD(wave, bump, BOOL),
     HELP("Only tilt the light: the surface stays put, and the stream pays nothing")},
    {0},
};

double paced_clock_read(const struct paced_clock *clock, double tick, double tick_rate) {
    return clock->value + clock->rate * ((tick - clock->tick) / tick_rate);
}

void paced_clock_set_rate(struct paced_clock *clock, double rate, double tick, double tick_rate) {
    if (rate != clock->rate) {
        *clock = (struct paced_clock){tick, paced_clock_read(clock, tick, tick_rate), rate};
    }
}

double wave_turns(const struct wave *wave, double time) {
    return fraction(wave->phase / 360 - wave->speed * time / wave->wavelength);
}

struct wave_uniform wave_at(const struct wave *wave, double pond_width, double pond_height, double time) {
    return (struct wave_uniform){
        .origin = {(float)(wave->x * pond_width), (float)(wave->y * pond_height)},
        .direction = {(float)portable_cos(radians(wave->angle)), (float)portable_sin(radians(wave->angle))},
        .amplitude = (float)wave->amplitude,
        .per_metre = (float)(1 / wave->wavelength),
        .turns = (float)wave_turns(wave, time),
        .is_radial = wave->kind == WAVE_RADIAL,
    };
}
