// pondctl camera: finds people in a camera's frames, and sends them as a tracker's contacts.
#pragma once

#include "protocol/client/url.h"
#include "tools/camera/background.h"

struct camera_spec {
    const char *name; // of the tracker
    struct background_spec background;
    double least_area; // as a share of the picture
};

// Reads Y4M from standard input until that ends. Once it has reached the server, it outlasts losing it.
bool camera_run(const struct url *url, const struct camera_spec *spec, struct error *error);
