#include "viewer/sound/synth.h"

#include "common/maths.h"

#define SILENCE 3e-5F        // about the least that 16 bits can hold
#define HIGHEST_STEP 0.45F   // turns a sample, at which a tone stops rising
#define HIGHEST_NOISE 0.16F  // likewise for the middle of a band, above which its filter would be unstable
#define NOISE_WIDTH 0.9F     // of a band, against its pitch
#define NOISE_POWER 0.4F     // which makes a band about as loud as a tone
#define VOLUME_SECONDS 0.03F // in which a change of volume is mostly made
#define KNEE 0.5F
#define CEILING 0.98F
enum {
    LANES = 4 // voices that are done at once
};

void synth_start(struct synth *synth, const struct sound *sound) {
    struct bank *bank = sound->noise ? &synth->noises : &synth->tones;
    if (bank->count == BANK_VOICES) {
        return;
    }
    float step = fminf(sound->pitch / synth->rate, sound->noise ? HIGHEST_NOISE : HIGHEST_STEP);
    // A narrow band passes less of the noise, so it is given more.
    float gain = sound->noise ? sqrtf(NOISE_POWER / step) : 1;
    float angle = (float)(PI / 2) * clampf(sound->across, 0, 1);
    const float numbers[VOICE_NUMBERS] = {
        [VOICE_WAIT] = roundf(sound->delay * synth->rate),
        [VOICE_FALLING] = sound->amplitude,
        [VOICE_RISING] = sound->amplitude,
        [VOICE_FALL] = expf(-sound->decay / synth->rate),
        [VOICE_RISE] = expf(-sound->attack / synth->rate),
        [VOICE_STEP] = sound->noise ? 2 * sinf((float)PI * step) : step,
        [VOICE_GLIDE] = step * sound->rise / synth->rate,
        [VOICE_LEFT] = gain * cosf(angle),
        [VOICE_RIGHT] = gain * sinf(angle),
    };
    for (int i = 0; i < VOICE_NUMBERS; i++) {
        bank->numbers[i][bank->count] = numbers[i];
    }
    bank->noise[bank->count++] = sound->noise;
}

// Of a whole turn, from -0.5 to 0.5. Two parabolas, and a second pass that brings them within 0.1% of a sine.
static float sine(float turns) {
    float rough = 8 * turns * (1 - 2 * fabsf(turns));
    return rough + 0.225F * rough * (fabsf(rough) - 1);
}

// Those after the last voice are silent.
static int count_lanes(const struct bank *bank) {
    return (bank->count + LANES - 1) / LANES * LANES;
}

static void next_tones(struct bank *restrict bank, float *restrict waves) {
    for (int i = 0, count = count_lanes(bank); i < count; i++) {
        float step = bank->numbers[VOICE_STEP][i];
        float glide = bank->numbers[VOICE_GLIDE][i];
        float turns = bank->numbers[VOICE_PHASE][i] + step;
        turns -= turns > 0.5F ? 1.0F : 0.0F;
        bank->numbers[VOICE_PHASE][i] = turns;
        bank->numbers[VOICE_STEP][i] =
            bank->numbers[VOICE_WAIT][i] <= 0 && step < HIGHEST_STEP ? step + glide : step;
        waves[i] = sine(turns);
    }
}

// White noise through Chamberlin's state-variable filter.
static void next_noises(struct bank *restrict bank, float *restrict waves) {
    for (int i = 0, count = count_lanes(bank); i < count; i++) {
        uint32_t noise = bank->noise[i];
        noise ^= noise << 13;
        noise ^= noise >> 17;
        noise ^= noise << 5;
        bank->noise[i] = noise;
        float tuning = bank->numbers[VOICE_STEP][i];
        float band = bank->numbers[VOICE_BAND][i];
        float low = bank->numbers[VOICE_PHASE][i] + tuning * band;
        bank->numbers[VOICE_PHASE][i] = low;
        waves[i] = band + tuning * ((float)(int32_t)noise * 0x1p-31F - low - NOISE_WIDTH * band);
        bank->numbers[VOICE_BAND][i] = waves[i];
    }
}

static void shape_loudness(struct bank *restrict bank, float *restrict waves) {
    for (int i = 0, count = count_lanes(bank); i < count; i++) {
        float wait = bank->numbers[VOICE_WAIT][i];
        float falling = bank->numbers[VOICE_FALLING][i];
        float rising = bank->numbers[VOICE_RISING][i];
        float fall = bank->numbers[VOICE_FALL][i];
        float rise = bank->numbers[VOICE_RISE][i];
        waves[i] *= falling - rising;
        float waiting = (float)(wait > 0); // a number and not a branch, so that several are done at once
        falling *= fall + waiting * (1 - fall);
        rising *= rise + waiting * (1 - rise);
        bank->numbers[VOICE_WAIT][i] = wait - 1;
        // Each stops at 0, since tiny floats are slow.
        bank->numbers[VOICE_FALLING][i] = falling > SILENCE ? falling : 0;
        bank->numbers[VOICE_RISING][i] = rising > SILENCE ? rising : 0;
    }
}

static float add_up(const struct bank *bank, const float *waves, enum voice_number side) {
    float sums[LANES] = {0};
    for (int first = 0; first < bank->count; first += LANES) {
#pragma GCC unroll 1
        for (int lane = 0; lane < LANES; lane++) {
            sums[lane] += waves[first + lane] * bank->numbers[side][first + lane];
        }
    }
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

// The last takes the place of each that has died away.
static void free_voices(struct bank *bank) {
    for (int voice = bank->count - 1; voice >= 0; voice--) {
        if (bank->numbers[VOICE_FALLING][voice] > 0) {
            continue;
        }
        int last = --bank->count;
        bank->noise[voice] = bank->noise[last];
        for (int i = 0; i < VOICE_NUMBERS; i++) {
            bank->numbers[i][voice] = bank->numbers[i][last];
            bank->numbers[i][last] = 0;
        }
    }
}

void synth_mix(struct synth *synth, float *samples, int frames) {
    float tones[BANK_VOICES] = {0};
    float noises[BANK_VOICES] = {0};
    for (int i = 0; i < 2 * frames; i += 2) {
        next_tones(&synth->tones, tones);
        shape_loudness(&synth->tones, tones);
        next_noises(&synth->noises, noises);
        shape_loudness(&synth->noises, noises);
        samples[i] = add_up(&synth->tones, tones, VOICE_LEFT) + add_up(&synth->noises, noises, VOICE_LEFT);
        samples[i + 1] =
            add_up(&synth->tones, tones, VOICE_RIGHT) + add_up(&synth->noises, noises, VOICE_RIGHT);
    }
    free_voices(&synth->tones);
    free_voices(&synth->noises);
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
