// Turns sounds into samples, with a fixed number of voices. Nothing here allocates or waits.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    SYNTH_VOICES = 128
};

// A tone, or a band of noise. Its loudness goes as exp(-decay t) - exp(-attack t), so it starts with no step.
struct sound {
    float delay;         // seconds until it starts
    float pitch;         // hertz
    float rise;          // the share of that which it gains in a second
    float attack, decay; // per second
    float amplitude;
    float across;   // from 0, in the left speaker, to 1
    uint32_t noise; // its seed, or 0 for a tone
};

// Zero-initialise, and set `rate`.
struct synth {
    float rate; // samples a second
    struct voice {
        int wait; // samples
        float falling, rising, fall,
            rise;                     // the two terms of its loudness, and what a sample multiplies them by
        float turns, step, step_rise; // a tone's phase, and what a sample adds to that
        uint32_t noise;
        float low, band; // the noise's filter
        float left, right;
    } voices[SYNTH_VOICES];
    int count;
    float volume; // as far as it has got to the one wanted
};

// With no voice free it is left out, since cutting another short would click.
void synth_start(struct synth *synth, const struct sound *sound);
// Writes the next `frames` pairs of left and right.
void synth_mix(struct synth *synth, float *samples, int frames);
// Then glides their loudness to `volume`, and limits them.
void synth_finish(struct synth *synth, float volume, float *samples, int frames);
// Leaves what is below a half alone, and bends the rest so that it never reaches 1.
float synth_limit(float sample);
