// Noise for the shapes of rocks, which is the same on every screen.
#pragma once

// From 0 to 1, for a point of a lattice.
float lumps_chance(int x, int y);
// Smooth, from -0.5 to 0.5, with a lump to a cell of that lattice.
float lumps_at(float x, float y);
