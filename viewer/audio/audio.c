#include "viewer/audio/audio.h"

#include <string.h>

#include "common/maths.h"
#include "viewer/audio/speaker.h"

#define TICK_RATE 60.0
enum {
    RATE = 48000,
    BLOCK_FRAMES = 512,
};

bool audio_open(struct audio *audio, bool plays, const char *path, struct error *error) {
    memset(audio, 0, sizeof *audio);
    audio->synth.rate = RATE;
    audio->speaker = plays ? speaker_create(RATE) : NULL;
    return !path || wav_open(&audio->wav, path, RATE, error);
}

static bool write_until(struct audio *audio, double seconds, struct error *error) {
    for (int64_t left; (left = llround(seconds * RATE) - audio->wav.frames) > 0;) {
        float samples[2 * BLOCK_FRAMES];
        int frames = left < BLOCK_FRAMES ? (int)left : BLOCK_FRAMES;
        synth_mix(&audio->synth, samples, frames);
        synth_finish(&audio->synth, audio->volume, samples, frames);
        if (!wav_write(&audio->wav, samples, frames, error)) {
            return false;
        }
    }
    return true;
}

bool audio_play(struct audio *audio, const struct moment_heard *heard, double volume, double seconds,
                struct error *error) {
    struct sound sounds[SYNTH_VOICES];
    audio->volume = (float)volume;
    if (audio->speaker) {
        int count = composer_write(&audio->composer, heard, composer_first_tick(heard), sounds);
        speaker_play(audio->speaker, sounds, count, audio->volume);
        return true;
    }
    if (!audio->wav.frames) { // there is nothing to glide from
        audio->synth.volume = audio->volume;
    }
    double unwritten = seconds - (double)audio->wav.frames / RATE;
    int count = composer_write(&audio->composer, heard, heard->tick - fmax(unwritten, 0) * TICK_RATE, sounds);
    for (int i = 0; i < count; i++) {
        synth_start(&audio->synth, &sounds[i]);
    }
    return write_until(audio, seconds, error);
}

bool audio_close(struct audio *audio, double seconds, struct error *error) {
    if (audio->speaker) {
        speaker_destroy(audio->speaker);
    }
    if (!audio->wav.file) {
        return true;
    }
    bool written = write_until(audio, seconds, error);
    return wav_close(&audio->wav, error) && written;
}
