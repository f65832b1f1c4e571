// What the mouse and fingers do, in every viewer. `x` and `y` run from 0 to 1 across the window, from its top
// left.
#pragma once

#include "viewer/view/view.h"

enum pointer_phase {
    POINTER_DOWN,
    POINTER_MOVE,
    POINTER_UP,
};

// These two take a drag, in shares of the window's width and height.
void pointer_orbit(struct view *view, double across, double down);
void pointer_pan(struct view *view, double across, double down);
// Toward a point of the window, by notches of a mouse's wheel.
void pointer_zoom(struct view *view, double x, double y, double notches);
// Sets `place`, from 0 to 1 across the pond, and returns whether that is on it.
bool pointer_find(const struct view *view, double x, double y, double place[2]);
// A finger that leaves the pond is lifted. Where there are fish, a double tap feeds them.
void pointer_touch(struct view *view, int id, enum pointer_phase phase, double x, double y, double now);
void pointer_feed(struct view *view, double x, double y);
