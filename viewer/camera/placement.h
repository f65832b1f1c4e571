// Where a view's picture sits: alone in its window, or as one screen of a wall.
#pragma once

#include "common/quad.h"
#include "protocol/notes/wall.h"

struct mount {
    const struct wall *wall;          // NULL when alone
    const struct wall_screen *screen; // in it
    double bounds[4];                 // of the wall, in millimetres
    double window[4]; // the part of the whole picture that it shows: left, top, right, bottom, from 0 to 1
    struct quad to_picture; // from the output, each from 0 to 1
};

struct mount mount_alone(void);
// Returns false, and leaves it alone, if the wall has no such screen.
bool mount_on_wall(struct mount *mount, const struct wall *wall, const char *name);

// The whole picture's width over its height.
double mount_aspect(const struct mount *mount, int width, int height);
// Swaps the output's width and height if the screen hangs on its side.
void mount_turn(const struct mount *mount, int *width, int *height);
// From a point of the output to one of the whole picture, which is NaN if the keystone leaves it dark.
void mount_map(const struct mount *mount, double point[2]);
