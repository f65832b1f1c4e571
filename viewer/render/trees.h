// A garden's trees: low, spreading ones that lean over the water, and taller ones behind them. The season
// gives them their colour, in shaders/scenery/plant.vert.
#pragma once

#include "viewer/render/plants.h"

// Appends a struct pose for each twig. Its `shape` is as for a plant, its `colour` starts with how much of
// the sky it sees, and its `patch_colour` is the point that its stem comes from. `canopy` becomes a map of
// the crowns, which shade the pond: how dense they are, and as its extra, how high.
void trees_place(const struct plot *plot, struct buffer *plants, struct height_map *canopy);
