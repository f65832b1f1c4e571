// pond-viewer --video --script: plays a script on a paused pond, and steps that to each frame's time. No
// clock has a part in it, so the frames are the same however long they take.
#pragma once

#include <stdatomic.h>

#include "viewer/native/config.h"

bool film_render(const struct config *config, const atomic_bool *stopping, struct error *error);
