#include "viewer/audio/speaker.h"

#include <SDL.h>
#include <alsa/asoundlib.h>
#include <stdatomic.h>

#include "common/clock.h"
#include "common/mem.h"
#include "common/thread.h"

#define OPENING_SECONDS 5 // after which a sound server is taken not to answer
enum {
    DEVICE_FRAMES = 512, // that it asks for at once
    QUEUE_SOUNDS = 2 * SYNTH_VOICES,
    LOOK_MILLISECONDS = 100,
    RETRY_LOOKS = 20,
    STALLED_LOOKS = 30, // for which a device may ask for nothing
    STOPPING_LOOKS = 10,
};

struct speaker {
    uv_thread_t thread;
    double created;
    atomic_bool stopping, has_stopped, is_playing;
    atomic_bool has_spoken; // of the first try
    struct synth synth;     // the callback's
    atomic_uint calls;      // of that

    // A ring, which the owner writes and the callback reads.
    struct sound queue[QUEUE_SOUNDS];
    atomic_uint written, read;
    _Atomic float volume;
};

static void SDLCALL fill(void *user, Uint8 *bytes, int size) {
    struct speaker *speaker = user;
    for (unsigned end = speaker->written; speaker->read != end; speaker->read++) {
        synth_start(&speaker->synth, &speaker->queue[speaker->read % QUEUE_SOUNDS]);
    }
    int frames = size / (int)(2 * sizeof(float));
    synth_mix(&speaker->synth, (float *)bytes, frames);
    synth_finish(&speaker->synth, speaker->volume, (float *)bytes, frames);
    speaker->calls++;
}

void speaker_play(struct speaker *speaker, const struct sound *sounds, int count, float volume) {
    speaker->volume = volume;
    if (clock_now() > speaker->created + OPENING_SECONDS && !atomic_exchange(&speaker->has_spoken, true)) {
        log_info("there is no sound device (the sound server does not answer): drawing without sound, and "
                 "waiting");
    }
    for (int i = 0; speaker->is_playing && i < count && speaker->written - speaker->read < QUEUE_SOUNDS;
         i++) {
        speaker->queue[speaker->written % QUEUE_SOUNDS] = sounds[i];
        speaker->written++;
    }
}

// Returns 0 if there is none.
static SDL_AudioDeviceID open_device(struct speaker *speaker) {
    const SDL_AudioSpec spec = {.freq = (int)speaker->synth.rate,
                                .format = AUDIO_F32SYS,
                                .channels = 2,
                                .samples = DEVICE_FRAMES,
                                .callback = fill,
                                .userdata = speaker};
    speaker->synth = (struct synth){.rate = speaker->synth.rate};
    speaker->read = speaker->written;
    // The environment may choose otherwise. PipeWire is second, since some desktops run it only for video.
    SDL_SetHint(SDL_HINT_AUDIODRIVER, "pulseaudio,pipewire,alsa");
    SDL_SetHint(SDL_HINT_AUDIO_DEVICE_APP_NAME, "Millpond");
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    return SDL_Init(SDL_INIT_AUDIO) == 0 ? SDL_OpenAudioDevice(NULL, 0, &spec, NULL, 0) : 0;
}

static void play_until_lost(struct speaker *speaker, SDL_AudioDeviceID device) {
    SDL_PauseAudioDevice(device, 0);
    speaker->is_playing = true;
    unsigned calls = speaker->calls;
    for (int stalled = 0; !speaker->stopping && stalled < STALLED_LOOKS &&
                          SDL_GetAudioDeviceStatus(device) == SDL_AUDIO_PLAYING;) {
        uv_sleep(LOOK_MILLISECONDS);
        SDL_FlushEvents(SDL_FIRSTEVENT, SDL_LASTEVENT); // of devices that come and go
        stalled = calls == speaker->calls ? stalled + 1 : 0;
        calls = speaker->calls;
    }
    speaker->is_playing = false;
}

// It would otherwise write a dozen lines at every try.
static void hush_alsa(const char *file, int line, const char *function, int code, const char *format, ...) {
    (void)file;
    (void)line;
    (void)function;
    (void)code;
    (void)format;
}

static void keep_device(void *argument) {
    struct speaker *speaker = argument;
    snd_lib_error_set_handler(hush_alsa);
    while (!speaker->stopping) {
        SDL_AudioDeviceID device = open_device(speaker);
        bool has_spoken = atomic_exchange(&speaker->has_spoken, true);
        if (device) {
            log_info("playing sound through %s", SDL_GetCurrentAudioDriver());
            play_until_lost(speaker, device);
            if (!speaker->stopping) {
                log_info("the sound device has gone: drawing on without sound, and trying again");
            }
        } else if (!has_spoken) {
            log_info("there is no sound device (%s): drawing without sound, and trying again",
                     SDL_GetError());
        }
        SDL_Quit();
        for (int look = 0; look < RETRY_LOOKS && !speaker->stopping; look++) {
            uv_sleep(LOOK_MILLISECONDS);
        }
    }
    speaker->has_stopped = true;
}

struct speaker *speaker_create(int rate) {
    struct speaker *speaker = mem_alloc(1, sizeof *speaker);
    speaker->synth.rate = (float)rate;
    speaker->created = clock_now();
    thread_start(&speaker->thread, keep_device, speaker);
    return speaker;
}

void speaker_destroy(struct speaker *speaker) {
    speaker->stopping = true;
    for (int look = 0; look < STOPPING_LOOKS && !speaker->has_stopped; look++) {
        uv_sleep(LOOK_MILLISECONDS);
    }
    // SDL waits for ever for a PipeWire that has no output. That thread then ends with the process.
    if (speaker->has_stopped) {
        uv_thread_join(&speaker->thread);
        free(speaker);
    }
}
