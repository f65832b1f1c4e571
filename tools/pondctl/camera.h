// pondctl camera: finds people in a camera's frames, and sends them as a tracker's contacts.
#pragma once

#include "protocol/client/url.h"
#include "tools/camera/vision.h"

struct camera_spec {
    const char *name; // of the tracker
    struct vision_spec vision;
    double patience; // seconds with no frame, after which it fails; 0 for never
};

// Reads Y4M from standard input until that ends or stalls. Once it has reached the server, it outlasts losing
// it.
bool camera_run(const struct url *url, const struct camera_spec *spec, struct error *error);
