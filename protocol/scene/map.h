// The rules of the `map` command: from a controller's own OSC addresses to commands.
#pragma once

#include "protocol/osc/osc_foreign.h"
#include "protocol/scene/scene.h"

bool map_check(const struct command *command, struct error *error);
// Adds to `batch` what the scene's maps make of a packet's foreign messages. If one has no map, `warning`
// says so.
bool map_apply(const struct scene *scene, const struct osc_foreign *foreign, struct batch *batch,
               struct error *warning, struct error *error);
