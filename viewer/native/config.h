// pond-viewer's command line.
#pragma once

#include "common/options.h"
#include "protocol/client/url.h"
#include "viewer/native/window.h"

struct config {
    struct url url;
    struct window_spec window; // of the first screen
    struct texts screens;
    const char *screenshot, *name, *trace;
    int quality, camera;
    bool qr, kiosk, overview;
};

// Exits on bad usage.
struct config config_read(int argc, char **argv);
