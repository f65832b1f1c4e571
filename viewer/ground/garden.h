// A garden's bank: the land that reaches the pond's edges becomes turf, edged with stones.
#pragma once

#include "viewer/ground/land.h"

// Reshapes `ground`, which land_build has made of rock, and fills its `turf` and `shade`.
void garden_build(const struct land_map *map, struct ground *ground);
