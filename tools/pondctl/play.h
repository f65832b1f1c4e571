// pondctl play: runs a script from a file, or from a pipe as it arrives.
#pragma once

#include "protocol/client/url.h"

struct play_spec {
    const char *path; // "-" is standard input
    double speed;
    bool loop;
};

// Returns once the last command has been carried out.
bool play_run(const struct url *url, const struct play_spec *spec, struct error *error);
