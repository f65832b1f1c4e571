// pondctl check: finds what a server would refuse in a script or scene, without one.
#pragma once

#include "protocol/scene/scene.h"

// Tries the commands in order on `scene`, which must not outlive `batch`. Unless `scene` is known to be the
// one that they will meet, a script may remove what is not in it.
bool check_batch(struct batch *batch, struct scene *scene, bool scene_is_known, struct error *error);
// `start` is the path of the scene to start from, or NULL. Prints a line if all is well.
bool check_run(const char *path, const char *start, struct error *error);
