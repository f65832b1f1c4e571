#include "viewer/native/config.h"

#include <string.h>

#include "protocol/fields/field.h"
#include "viewer/render/quality.h"

struct config config_read(int argc, char **argv) {
    struct config config = {0};
    double size[2] = {1280, 720};
    double monitor = 0;
    const char *token_file = NULL;
    const char *ca = NULL;
    const struct option_spec options[] = {
        {"window", "WxH", "The window's size (1280x720)", .pair = size, .min = 16, .max = 8192,
         .whole = true},
        {"fullscreen", NULL, "Fill a monitor", .flag = &config.window.fullscreen},
        {"monitor", "N", "Which, counted from the left; further screens take the next ones",
         .number = &monitor, .min = 1, .max = 64, .whole = true},
        {"screen", "NAME", "Be this screen of the wall; repeat it for a window on each of several monitors",
         .texts = &config.screens},
        {"kiosk", NULL, "Hide the cursor, and take nothing but touches", .flag = &config.kiosk},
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
        {"screenshot", "FILE.png", "Save one frame of live water, and exit", .text = &config.screenshot},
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
    config.quality = config.screenshot && config.quality == QUALITY_AUTO ? QUALITY_HIGH : config.quality;
    if (config.screens.count > 1 && (config.screenshot || config.trace)) {
        options_fail("--screenshot and --trace take one --screen at a time");
    }
    config.window.monitor = (int)monitor;
    config.window.fullscreen |= monitor > 0;
    config.window.width = (int)size[0];
    config.window.height = (int)size[1];
    return config;
}
