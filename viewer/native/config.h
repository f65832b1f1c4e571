// pond-viewer's command line.
#pragma once

#include "common/options.h"
#include "protocol/client/url.h"
#include "viewer/desktop/monitors.h"

struct config {
    struct url url;
    struct window_spec window;
    struct texts screens;
    struct monitor_choice monitors[OPTIONS_MAX_REPEATS]; // for each screen
    const char *screenshot, *name, *trace, *power_switch;
    const char *video, *script, *sound_file;
    double fps, seconds; // of the video; 0 seconds is no set length
    int quality, camera;
    bool qr, kiosk, overview, allow_sleep, sound;
};

// Exits on bad usage.
struct config config_read(int argc, char **argv);
