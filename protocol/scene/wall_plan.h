// The rules of the `wall` and `screen` commands: from a scene to its wall.
#pragma once

#include "protocol/notes/wall.h"
#include "protocol/scene/scene.h"

// Refuses an impossible wall. Screens may pass through each other on the way to their places, so this is
// asked after a whole batch.
bool wall_plan(const struct scene *scene, struct wall *wall, struct error *error);
// The same, for the scene that `batch` has left. It blames the last command that could be the cause.
bool wall_plan_check(const struct scene *scene, struct batch *batch, struct error *error);
// The error lists the screens that there are.
bool wall_plan_has(const struct scene *scene, const char *name, struct error *error);
