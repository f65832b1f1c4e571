// How commands change a scene, and which changes are refused.
#pragma once

#include "protocol/scene/scene.h"

// For commands with the trait OP_IN_SCENE. After a refusal the scene is half-changed, so try on a copy.
bool scene_apply(struct scene *scene, const struct command *command, uint64_t tick, struct error *error);
