// What the page's speaker.js calls. It renders the sounds of each frame whole, to their ends, and the browser
// mixes them.
#include "viewer/web/export.h"

enum {
    BLOCK_FRAMES = 256,
    MOST_FRAMES = 512 * BLOCK_FRAMES, // longer than any sound, at SOUND_RATE
    SOUND_RATE = 48000,
};

static struct hearing hearing;
static struct composer composer;
static float samples[2 * MOST_FRAMES];

EXPORT(struct hearing *inbox(void)) {
    return &hearing;
}

EXPORT(int rate(void)) {
    return SOUND_RATE;
}

// Of what is in the inbox. Returns how many pairs of left and right there are, at `rendered`.
EXPORT(int render(void)) {
    static struct synth synth;
    struct sound sounds[SYNTH_VOICES];
    hearing.heard.cues = hearing.cues;
    int count = composer_write(&composer, &hearing.heard, composer_first_tick(&hearing.heard), sounds);
    synth = (struct synth){.rate = SOUND_RATE};
    for (int i = 0; i < count; i++) {
        synth_start(&synth, &sounds[i]);
    }
    int frames = 0;
    for (; !synth_is_silent(&synth) && frames < MOST_FRAMES; frames += BLOCK_FRAMES) {
        synth_mix(&synth, samples + 2 * frames, BLOCK_FRAMES);
    }
    return frames;
}

EXPORT(const float *rendered(void)) {
    return samples;
}

EXPORT(float limit(float sample)) {
    return synth_limit(sample);
}
