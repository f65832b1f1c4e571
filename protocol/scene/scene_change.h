// How commands change a scene, and which changes are refused.
#pragma once

#include "protocol/scene/scene.h"

// For commands with the trait OP_IN_SCENE. After a refusal the scene is half-changed, so try on a copy.
bool scene_apply(struct scene *scene, const struct command *command, uint64_t tick, struct error *error);
// Starts its picture fading to black, or back, over that many ticks.
void scene_set_closed(struct scene *scene, bool is_closed, uint64_t tick, double ticks);
// Makes an earlier scene fit to take the place of the present one, at once.
void scene_bring_back(struct scene *earlier, const struct scene *present, uint64_t tick);
