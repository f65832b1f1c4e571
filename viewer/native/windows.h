// pond-viewer on a desktop: a window for each --screen, or just one.
#pragma once

#include <stdatomic.h>

#include "viewer/native/config.h"

// Returns when one is closed, or `stopping` is set.
bool windows_show(const struct config *config, const atomic_bool *stopping, struct error *error);
