// Turns sounds into samples, with a fixed number of voices. Nothing here allocates or waits.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    BANK_VOICES = 64,
    SYNTH_VOICES = 2 * BANK_VOICES,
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

// What a voice keeps.
enum voice_number {
    VOICE_WAIT,    // samples
    VOICE_FALLING, // the two terms of its loudness
    VOICE_RISING,
    VOICE_FALL, // and what a sample multiplies them by
    VOICE_RISE,
    VOICE_STEP,  // of a tone, turns in a sample; of noise, its filter's tuning
    VOICE_GLIDE, // what a sample adds to a tone's step
    VOICE_PHASE, // a tone's turns, or the filter's low output
    VOICE_BAND,  // the filter's other output
    VOICE_LEFT,
    VOICE_RIGHT,
    VOICE_NUMBERS,
};

// Voices of one kind, with each number side by side, so that the compiler does several at once.
struct bank {
    float numbers[VOICE_NUMBERS][BANK_VOICES];
    uint32_t noise[BANK_VOICES];
    int count;
};

// Zero-initialise, and set `rate`.
struct synth {
    float rate; // samples a second
    struct bank tones, noises;
    float volume; // as far as it has got to the one wanted
};

static inline bool synth_is_silent(const struct synth *synth) {
    return !synth->tones.count && !synth->noises.count;
}

// With no voice free it is left out, since cutting another short would click.
void synth_start(struct synth *synth, const struct sound *sound);
// Writes the next `frames` pairs of left and right.
void synth_mix(struct synth *synth, float *samples, int frames);
// Then glides their loudness to `volume`, and limits them.
void synth_finish(struct synth *synth, float volume, float *samples, int frames);
// Leaves what is below a half alone, and bends the rest so that it never reaches 1.
float synth_limit(float sample);
