// pond-viewer's sound, whether it goes to a speaker, to a file or nowhere.
#pragma once

#include "viewer/audio/wav.h"
#include "viewer/sound/composer.h"

struct audio {
    struct composer composer;
    struct speaker *speaker; // or NULL
    struct wav wav;          // with no file if there is none
    struct synth synth;      // for that
    float volume;
};

// `path` may be NULL. Close it whether or not this succeeds.
bool audio_open(struct audio *audio, bool plays, const char *path, struct error *error);
static inline bool audio_is_on(const struct audio *audio) {
    return audio->speaker || audio->wav.file;
}
// A file is written up to `seconds`, which is the time in it of the moment's tick.
bool audio_play(struct audio *audio, const struct moment_heard *heard, double volume, double seconds,
                struct error *error);
// A file that is shorter than `seconds` first runs on to that.
bool audio_close(struct audio *audio, double seconds, struct error *error);
