// The perspective map from the unit square to any convex four corners, and back.
#pragma once

#include <stdbool.h>

struct quad {
    double m[3][3];
};

// The corners are x, y pairs: top left, top right, bottom right, bottom left.
extern const double quad_square[8];

// Returns false if the corners cross, or make a dent or no area.
bool quad_init(struct quad *quad, const double corners[8]);
struct quad quad_inverse(const struct quad *quad);
// Maps `point` in place. Returns how much areas grow there, which is 0 or less beyond the map's horizon.
double quad_map(const struct quad *quad, double point[2]);
// Turns a point clockwise about the middle of the unit square, with y down.
void quad_turn(double point[2], int quarters);
// Whether a point is in the box that has these two opposite corners.
bool quad_box_holds(const double corners[4], double x, double y);
