// Which part of the pond a window shows.
#pragma once

#include <stdbool.h>

struct camera {
    float left, top, width, height; // metres
};

// Looks straight down, and fills a window of this aspect (width over height) with water.
struct camera camera_top_down(float pond_width, float pond_height, float aspect);
// The place in metres under a point of the window, which runs from 0 to 1 from its top left.
void camera_pick(const struct camera *camera, double x, double y, double place[2]);
