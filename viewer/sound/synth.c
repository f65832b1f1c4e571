#include "viewer/sound/synth.h"

#include <string.h>

#include "common/maths.h"

#define SILENCE 3e-5F        // about the least that 16 bits can hold
#define HIGHEST_STEP 0.45F   // turns a sample, at which a tone stops rising
#define HIGHEST_NOISE 0.16F  // likewise for the middle of a band, above which its filter would be unstable
#define NOISE_WIDTH 0.9F     // of a band, against its pitch
#define VOLUME_SECONDS 0.03F // in which a change of volume is mostly made
#define KNEE 0.5F
#define CEILING 0.98F

void synth_start(struct synth *synth, const struct sound *sound) {
    if (synth->count == SYNTH_VOICES) {
        return;
    }
    float step = fminf(sound->pitch / synth->rate, sound->noise ? HIGHEST_NOISE : HIGHEST_STEP);
    // A narrow band passes less of the noise, so it is given more.
    float amplitude = sound->amplitude * (sound->noise ? sqrtf(0.4F / step) : 1);
    float angle = (float)(PI / 2) * clampf(sound->across, 0, 1);
    synth->voices[synth->count++] = (struct voice){
        .wait = (int)(fmaxf(sound->delay, 0) * synth->rate),
        .falling = sound->amplitude,
        .rising = sound->amplitude,
        .fall = expf(-sound->decay / synth->rate),
        .rise = expf(-sound->attack / synth->rate),
        .step = sound->noise ? 2 * sinf((float)PI * step) : step,
        .step_rise = step * sound->rise / synth->rate,
        .noise = sound->noise,
        .left = cosf(angle) * amplitude / sound->amplitude,
        .right = sinf(angle) * amplitude / sound->amplitude,
    };
}

// Of a whole turn, from -0.5 to 0.5. Two parabolas, and a second pass that brings them within 0.1% of a sine.
static float sine(float turns) {
    float rough = 8 * turns * (1 - 2 * fabsf(turns));
    return rough + 0.225F * rough * (fabsf(rough) - 1);
}

static float next_tone(struct voice *voice) {
    voice->turns += voice->step;
    voice->turns -= voice->turns > 0.5F ? 1.0F : 0.0F;
    voice->step += voice->step < HIGHEST_STEP ? voice->step_rise : 0;
    return sine(voice->turns);
}

// White noise through Chamberlin's state-variable filter.
static float next_noise(struct voice *voice) {
    voice->noise ^= voice->noise << 13;
    voice->noise ^= voice->noise >> 17;
    voice->noise ^= voice->noise << 5;
    float white = (float)(int32_t)voice->noise * 0x1p-31F;
    voice->low += voice->step * voice->band;
    voice->band += voice->step * (white - voice->low - NOISE_WIDTH * voice->band);
    return voice->band;
}

static struct voice add_voice(struct voice voice, float *samples, int frames) {
    int first = min_int(voice.wait, frames);
    voice.wait -= first;
    for (int i = first; i < frames; i++) {
        float value = (voice.falling - voice.rising) * (voice.noise ? next_noise(&voice) : next_tone(&voice));
        samples[2 * i] += voice.left * value;
        samples[2 * i + 1] += voice.right * value;
        voice.falling *= voice.fall;
        voice.rising = voice.rising > SILENCE ? voice.rising * voice.rise : 0; // tiny floats are slow
    }
    return voice;
}

void synth_mix(struct synth *synth, float *samples, int frames) {
    memset(samples, 0, 2 * sizeof *samples * frames);
    int kept = 0;
    for (int i = 0; i < synth->count; i++) {
        struct voice voice = add_voice(synth->voices[i], samples, frames);
        if (voice.falling > SILENCE) {
            synth->voices[kept++] = voice;
        }
    }
    synth->count = kept;
}

float synth_limit(float sample) {
    float over = (fabsf(sample) - KNEE) / (CEILING - KNEE);
    return over <= 0 ? sample : copysignf(KNEE + (CEILING - KNEE) * over / (1 + over), sample);
}

void synth_finish(struct synth *synth, float volume, float *samples, int frames) {
    float share = 1 / (VOLUME_SECONDS * synth->rate);
    for (int i = 0; i < 2 * frames; i += 2) {
        float gap = volume - synth->volume;
        synth->volume = fabsf(gap) > SILENCE ? synth->volume + share * gap : volume;
        samples[i] = synth_limit(synth->volume * samples[i]);
        samples[i + 1] = synth_limit(synth->volume * samples[i + 1]);
    }
}
