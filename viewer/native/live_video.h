// pond-viewer --video: the pond as it is, in real time.
#pragma once

#include <stdatomic.h>

#include "viewer/native/config.h"

// Returns when the video is over, or `stopping` is set. It sets that itself at the end.
bool live_video_run(const struct config *config, atomic_bool *stopping, struct error *error);
