// Which fish and floaters there are, as the scene says, and where they start.
#pragma once

#include "server/life/life.h"

// With each change of the scene.
void roster_set_scene(struct life *life, const struct scene *scene);
// After each update of the water: gives new bodies their sizes and places.
void roster_settle(struct life *life, const struct water *water);
