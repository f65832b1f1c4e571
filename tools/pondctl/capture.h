// pondctl capture: decodes the stream as a viewer does, and saves the ripple layer of one tick.
#pragma once

#include <stdint.h>

#include "protocol/client/url.h"

// Says "ready" on standard error once it holds a keyframe.
bool capture_run(const struct url *url, uint64_t tick, const char *path, struct error *error);
