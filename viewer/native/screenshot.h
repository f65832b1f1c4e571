// pond-viewer --screenshot.
#pragma once

#include <stdatomic.h>

#include "viewer/native/config.h"

bool screenshot_take(const struct config *config, const atomic_bool *stopping, struct error *error);
