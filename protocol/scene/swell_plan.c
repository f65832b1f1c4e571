#include "protocol/scene/swell_plan.h"

#include "common/maths.h"

enum {
    SAMPLES_PER_WAVE = 5, // a cubic spline through these is within 1.5% of the sine
    MARGIN = 3,           // samples beyond each edge
    MAX_CRESTS = 200,     // along the pond's longer side
};

const struct wave *swell_next_wave(const struct scene *scene, int *cursor) {
    for (const struct command *command; (command = scene_next(scene, OP_WAVE, cursor));) {
        if (!command->as.wave.bump && command->as.wave.amplitude > 0) {
            return &command->as.wave;
        }
    }
    return NULL;
}

bool swell_check(const struct scene *scene, struct error *error) {
    const struct settings *settings = &scene->settings;
    double shortest = fmax(settings->size[0], settings->size[1]) / MAX_CRESTS;
    double height = 0;
    const struct wave *wave;
    for (int cursor = 0; (wave = swell_next_wave(scene, &cursor));) {
        if (wave->wavelength < shortest) {
            return error_set(
                error, ERROR_OUT_OF_RANGE,
                "the \"wavelength\" of \"%s\" must be at least %g m on a pond of this size, not %g; "
                "shorter waves need \"bump\": true",
                wave->name, shortest, wave->wavelength);
        }
        height += wave->amplitude * settings->wave_height;
    }
    return height <= LAYER_MAX_TOLERANCES * settings->tolerance ||
           error_set(error, ERROR_OUT_OF_RANGE,
                     "the waves' \"amplitude\" adds up to %g m, and this \"tolerance\" allows %g m: raise it",
                     height, LAYER_MAX_TOLERANCES * settings->tolerance);
}

struct layer_shape swell_shape(const struct scene *scene) {
    const double *size = scene->settings.size;
    double cell = INFINITY;
    const struct wave *wave;
    for (int cursor = 0; (wave = swell_next_wave(scene, &cursor));) {
        // Rings come to a point at their centre, which takes more samples.
        cell = fmin(cell,
                    wave->wavelength / (wave->kind == WAVE_RADIAL ? 2 * SAMPLES_PER_WAVE : SAMPLES_PER_WAVE));
    }
    if (isinf(cell)) {
        return (struct layer_shape){0};
    }
    cell = fmin(cell, fmax(size[0], size[1]) / 8);
    return (struct layer_shape){
        .columns = (int)ceil(size[0] / cell) + 2 * MARGIN,
        .rows = (int)ceil(size[1] / cell) + 2 * MARGIN,
        .left = (float)(-MARGIN * cell),
        .top = (float)(-MARGIN * cell),
        .cell = (float)cell,
    };
}

static uint64_t fixed_turns(double turns) {
    return (uint64_t)(fmin(fraction(turns), 1 - 0x1p-53) * 0x1p64);
}

void swell_sines(const struct scene *scene, double tick, struct sines *sines) {
    _Static_assert((int)MAX_SINES >= (int)MAX_WAVES, "every wave must fit");
    const struct settings *settings = &scene->settings;
    double time = paced_clock_read(&scene->wave_clock, tick, TICK_RATE);
    sines->count = 0;
    const struct wave *wave;
    for (int cursor = 0; (wave = swell_next_wave(scene, &cursor));) {
        struct wave_uniform now = wave_at(wave, settings->size[0], settings->size[1], time);
        sines->all[sines->count++] = (struct sine){
            .is_radial = wave->kind == WAVE_RADIAL,
            .x = now.origin[0],
            .y = now.origin[1],
            .along_x = now.direction[0],
            .along_y = now.direction[1],
            .amplitude = now.amplitude * (float)settings->wave_height,
            .per_metre = now.per_metre,
            .phase = fixed_turns(wave_turns(wave, time)),
            .step = fixed_turns(-scene->wave_clock.rate * wave->speed / wave->wavelength / TICK_RATE),
        };
    }
}

// One sine obeys next = 2 now - before - pull * now exactly. For several, this is the least-squares pull.
struct stencil swell_stencil(const struct scene *scene) {
    double pull = 0;
    double power = 0;
    const struct wave *wave;
    for (int cursor = 0; (wave = swell_next_wave(scene, &cursor));) {
        double turns_per_tick = scene->wave_clock.rate * wave->speed / wave->wavelength / TICK_RATE;
        pull += squared(wave->amplitude * 2 * portable_sin(PI * turns_per_tick));
        power += squared(wave->amplitude);
    }
    if (pull == 0 || scene->settings.wave_height == 0) {
        return (struct stencil){.keep = 1};
    }
    return (struct stencil){.keep = 1, .pull = (float)(pull / power), .substeps = 1};
}
