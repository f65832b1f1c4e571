// Gives a garden's rocks the flat faces and worn edges of split stone.
#pragma once

#include "viewer/ground/land.h"

// Reshapes the land that is not turf. Its waterline stays where it is.
void facets_cut(const struct land_map *map, struct ground *ground);
