#include "viewer/native/config.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "common/maths.h"
#include "common/mem.h"
#include "protocol/fields/field.h"
#include "protocol/pictures/picture_file.h"
#include "viewer/render/quality.h"

#define DEFAULT_FPS 30

static struct monitor_choice read_monitor(const char *text) {
    char *end;
    double number = strtod(text, &end);
    if (*end) {
        return (struct monitor_choice){.name = text};
    }
    if (!(number >= 1 && number <= MAX_MONITORS && number == floor(number))) {
        options_fail("--monitor must be a whole number from 1 to %d, or a connector's name, not \"%s\"",
                     MAX_MONITORS, text);
    }
    return (struct monitor_choice){.number = (int)number};
}

// Of more than are needed, the last count.
static void choose_monitors(struct config *config, const struct texts *given) {
    int needed = max_int(config->screens.count, 1);
    int first = max_int(given->count - needed, 0);
    for (int i = 0; i < needed; i++) {
        if (first + i < given->count) {
            config->monitors[i] = read_monitor(given->text[first + i]);
        } else if (i && config->monitors[i - 1].name) {
            options_fail("with monitors by name, give one --monitor for each --screen");
        } else if (needed > 1) {
            config->monitors[i].number = i ? config->monitors[i - 1].number + 1 : 1;
        }
    }
}

static bool names_another_format(const char *path) {
    static const char *const endings[] = {".avi", ".gif", ".m4v",  ".mkv", ".mov",
                                          ".mp4", ".ts",  ".webm", ".webp"};
    const char *ending = strrchr(path, '.');
    for (int i = 0; ending && i < COUNT_OF(endings); i++) {
        if (strcasecmp(ending, endings[i]) == 0) {
            return true;
        }
    }
    return false;
}

static void check_video(const struct config *config) {
    if (!config->video) {
        if (config->fps || config->seconds || config->script) {
            options_fail("--fps, --seconds and --script go with --video");
        }
        return;
    }
    if (config->screenshot || config->trace || config->window.fullscreen) {
        options_fail(
            "--video opens no window, and cannot go with --fullscreen, --monitor, --screenshot or --trace");
    }
    if (names_another_format(config->video)) {
        options_fail("--video writes Y4M: for %s, use --video - | ffmpeg -i - %s",
                     strrchr(config->video, '.'), config->video);
    }
    if (strcmp(config->video, "-") == 0 && isatty(STDOUT_FILENO)) {
        options_fail("--video - would fill this terminal: pipe it to a program, as in --video - | ffplay -");
    }
}

static void check_sound(const struct config *config) {
    if (config->sound && (config->sound_file || config->script)) {
        options_fail("--sound plays as the pond goes, so not with --sound-file or --script: for a film, give "
                     "--sound-file alone");
    }
    if ((config->sound || config->sound_file) && config->screenshot) {
        options_fail("a --screenshot has no sound");
    }
    const char *ending = config->sound_file ? strrchr(config->sound_file, '.') : NULL;
    if (config->sound_file && (!ending || strcasecmp(ending, ".wav") != 0)) {
        options_fail("--sound-file writes WAV, to a file whose name ends in .wav: ffmpeg can convert that");
    }
}

struct config config_read(int argc, char **argv) {
    struct config config = {0};
    double size[2] = {1280, 720};
    struct texts monitors = {0};
    const char *token_file = NULL;
    const char *ca = NULL;
    const struct option_spec options[] = {
        {"window", "WxH", "The size of the window, screenshot or video (1280x720)", .pair = size, .min = 16,
         .max = 8192, .whole = true},
        {"fullscreen", NULL, "Fill a monitor", .flag = &config.window.fullscreen},
        {"monitor", "N|NAME",
         "Which: a number, counted from the left, or a connector such as HDMI-1. Repeat it for each "
         "--screen; after a number, further screens take the next ones",
         .texts = &monitors},
        {"screen", "NAME", "Be this screen of the wall; repeat it for a window on each of several monitors",
         .texts = &config.screens},
        {"kiosk", NULL, "Hide the cursor, and take nothing but touches", .flag = &config.kiosk},
        {"allow-sleep", NULL,
         "Let the screen saver and power saving start, which --fullscreen and --kiosk prevent",
         .flag = &config.allow_sleep},
        {"power-switch", "PROGRAM",
         "Run this with the word off or on, when the pond's hours put screens on standby or wake them",
         .text = &config.power_switch},
        {"overview", NULL, "Take a coarser stream of a very large pond, as phones do",
         .flag = &config.overview},
        {"trace", "FILE", "For each frame, write the time, the tick, and the estimate of the server's clock",
         .text = &config.trace},
        {"camera", "KIND", "top or perspective; by default, as the scene says", .choice = &config.camera,
         .choices = (const char *const[]){"scene", "top", "perspective", NULL}},
        {"quality", "LEVEL", "lowest, low, medium, high or best; by default auto, which keeps the frame rate",
         .choice = &config.quality, .choices = quality_names},
        {"qr", NULL, "Show a QR code by which phones can join", .flag = &config.qr},
        {"name", "TEXT", "What the operator's page calls this viewer", .text = &config.name},
        URL_OPTIONS(&token_file, &ca),
        {"screenshot", "FILE", "Save one frame of live water as .png, .jpg or .webp, and exit",
         .text = &config.screenshot},
        {"video", "FILE", "Write Y4M video, with no window; - is standard output", .text = &config.video},
        {"fps", "N", "For --video: frames a second (30)", .number = &config.fps, .min = 1, .max = 240},
        {"seconds", "N", "For --video: end after this long", .number = &config.seconds, .min = 0.001,
         .max = 1e9},
        {"script", "FILE", "For --video: render this script as a film, tick by tick, on a paused pond",
         .text = &config.script},
        {"sound", NULL, "Play the sound of the water", .flag = &config.sound},
        {"sound-file", "FILE", "Write that sound as WAV instead, in step with any --video",
         .text = &config.sound_file},
        {0},
    };
    struct words words =
        options_parse(&(struct program_spec){"pond-viewer", "[OPTION]... [URL]",
                                             "Shows the pond at URL (" URL_DEFAULT
                                             "), and sends touches back. Press h for the keys.",
                                             options, .max_words = 1},
                      argc, argv);
    struct error error;
    if (!url_prepare(words.count ? words.word[0] : URL_DEFAULT, token_file, ca, &config.url, &error)) {
        options_fail("%s", error.message);
    }
    if (config.name && (!*config.name || strlen(config.name) > NAME_MAX_BYTES)) {
        options_fail("--name must be 1 to %d bytes", NAME_MAX_BYTES);
    }
    if (config.screenshot && picture_file_format_of_name(config.screenshot) == PICTURE_OTHER) {
        options_fail("--screenshot can write .png, .jpg or .webp, but not %s",
                     strrchr(config.screenshot, '.'));
    }
    if ((config.screenshot || config.script) && config.quality == QUALITY_AUTO) {
        config.quality = QUALITY_HIGH;
    }
    if (config.screens.count > 1 && (config.screenshot || config.video || config.trace)) {
        options_fail("--screenshot, --video and --trace take one --screen at a time");
    }
    if (config.power_switch && (config.screenshot || config.video)) {
        options_fail("--power-switch is for a window, so not with --screenshot or --video");
    }
    choose_monitors(&config, &monitors);
    config.window.fullscreen |= monitors.count > 0;
    check_video(&config);
    check_sound(&config);
    config.fps = config.fps ? config.fps : DEFAULT_FPS;
    config.window.width = (int)size[0];
    config.window.height = (int)size[1];
    return config;
}
