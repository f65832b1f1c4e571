// Which fish and floaters there are, as the scene says, and where they start.
#pragma once

#include "server/life/life.h"

// With each change of the scene.
void roster_set_scene(struct life *life, const struct scene *scene);
// These two add the group for pellets, or for visitors' koi, unless it is there or the scene leaves no room.
void roster_want_food(struct life *life, const struct scene *scene);
void roster_want_guests(struct life *life, const struct scene *scene);
bool roster_check_room(const struct scene *scene, struct error *error);
// After each update of the water: gives new bodies their sizes and places.
void roster_settle(struct life *life, const struct water *water);
