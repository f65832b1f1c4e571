// Where a view's picture sits: alone in its window, or as one screen of a wall.
#pragma once

#include "common/quad.h"
#include "protocol/notes/wall.h"

struct placement {
    const struct wall *wall;          // NULL when alone
    const struct wall_screen *screen; // in it
    double bounds[4];                 // of the wall, in millimetres
    double window[4]; // the part of the whole picture that it shows: left, top, right, bottom, from 0 to 1
    struct quad to_picture; // from the output, each from 0 to 1
};

struct placement placement_alone(void);
// Returns false, and leaves it alone, if the wall has no such screen.
bool placement_on_wall(struct placement *placement, const struct wall *wall, const char *name);

static inline bool placement_shows_pattern(const struct placement *placement) {
    return placement->wall && (placement->wall->pattern || placement->screen->pattern);
}

// The whole picture's width over its height.
double placement_aspect(const struct placement *placement, int width, int height);
// Swaps the output's width and height if the screen hangs on its side.
void placement_turn(const struct placement *placement, int *width, int *height);
// From a point of the output to one of the whole picture, which is NaN if the keystone leaves it dark.
void placement_map(const struct placement *placement, double point[2]);
