#include "server/dents/tremble.h"

#include "common/maths.h"
#include "protocol/scene/measure.h"
#include "protocol/scene/real_water.h"

#define WAVELENGTH 2.2       // of the finger's radii
#define DEPTH 0.2            // of its depth
#define LEAST_WAVELENGTH 7.0 // cells
#define MOST_TURN 1.0        // radians in a tick
#define ONSET_TICKS 12       // over which it builds up, while the finger's landing rings

// Two weaker tones beside the main one make the rings come in uneven groups.
static double swing(double angle) {
    return portable_cos(angle) + 0.55 * portable_cos(0.81 * angle) + 0.35 * portable_cos(0.573 * angle);
}

// It fades as the finger nears the speed of its own rings, beyond which the finger leaves a wake instead.
void tremble(const struct fingertip *finger, struct water *water) {
    const struct settings *settings = &water->scene.settings;
    if (settings->model != MODEL_WATER) {
        return;
    }
    // However large the finger, it trembles no wider than a default one, which bounds the GPU's work.
    double size = fmin(finger->radius, command_make(OP_TOUCH).as.touch.radius * settings->touch_size);
    double wavelength = fmax(WAVELENGTH * size, LEAST_WAVELENGTH * measure_cell(settings));
    double frequency = real_water_frequency(settings, 2 * PI / wavelength);
    double turn = fmin(frequency / TICK_RATE, MOST_TURN);
    double crest_speed = frequency * wavelength / (2 * PI);
    double strength = fmin(finger->age / ONSET_TICKS, 1) * (1 - squared(finger->speed / crest_speed));
    if (strength > 0) {
        water_drop(water, finger->at, wavelength / 3,
                   strength * DEPTH * finger->depth * turn * swing(turn * finger->age));
    }
}
