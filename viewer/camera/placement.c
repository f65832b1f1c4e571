#include "viewer/camera/placement.h"

#include <math.h>

struct placement placement_alone(void) {
    return (struct placement){.window = {0, 0, 1, 1}, .to_picture.m = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
}

bool placement_on_wall(struct placement *placement, const struct wall *wall, const char *name) {
    const struct wall_screen *screen = wall_find(wall, name);
    struct quad to_output;
    *placement = placement_alone();
    if (!screen || !quad_init(&to_output, screen->corners)) {
        return false;
    }
    *placement = (struct placement){wall, screen, .to_picture = quad_inverse(&to_output)};
    wall_bounds(wall, placement->bounds);
    for (int side = 0; side < 4; side++) {
        const double *start = placement->bounds + side % 2;
        placement->window[side] = (screen->box[side] - start[0]) / (start[2] - start[0]);
    }
    return true;
}

double placement_aspect(const struct placement *placement, int width, int height) {
    const double *box = placement->bounds;
    return placement->wall ? (box[2] - box[0]) / (box[3] - box[1]) : (double)width / height;
}

void placement_turn(const struct placement *placement, int *width, int *height) {
    const double *corners = placement->wall ? placement->screen->corners : quad_square;
    if (fabs(corners[3] - corners[1]) > fabs(corners[2] - corners[0])) {
        int held = *width;
        *width = *height;
        *height = held;
    }
}

void placement_map(const struct placement *placement, double point[2]) {
    if (!placement->wall) {
        return;
    }
    bool lit = quad_map(&placement->to_picture, point) > 0 && fabs(point[0] - 0.5) <= 0.5 &&
               fabs(point[1] - 0.5) <= 0.5;
    for (int axis = 0; axis < 2; axis++) {
        const double *start = placement->window + axis;
        point[axis] = lit ? start[0] + point[axis] * (start[2] - start[0]) : NAN;
    }
}
