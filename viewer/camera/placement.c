#include "viewer/camera/placement.h"

#include <math.h>

struct mount mount_alone(void) {
    return (struct mount){.window = {0, 0, 1, 1}};
}

bool mount_on_wall(struct mount *mount, const struct wall *wall, const char *name) {
    const struct wall_screen *screen = wall_find(wall, name);
    struct quad to_output;
    *mount = mount_alone();
    if (!screen || !quad_init(&to_output, screen->corners)) {
        return false;
    }
    *mount = (struct mount){wall, screen, .to_picture = quad_inverse(&to_output)};
    wall_bounds(wall, mount->bounds);
    for (int side = 0; side < 4; side++) {
        const double *start = mount->bounds + side % 2;
        mount->window[side] = (screen->box[side] - start[0]) / (start[2] - start[0]);
    }
    return true;
}

double mount_aspect(const struct mount *mount, int width, int height) {
    const double *box = mount->bounds;
    return mount->wall ? (box[2] - box[0]) / (box[3] - box[1]) : (double)width / height;
}

void mount_turn(const struct mount *mount, int *width, int *height) {
    const double *corners = mount->wall ? mount->screen->corners : quad_square;
    if (fabs(corners[3] - corners[1]) > fabs(corners[2] - corners[0])) {
        int held = *width;
        *width = *height;
        *height = held;
    }
}

void mount_map(const struct mount *mount, double point[2]) {
    if (!mount->wall) {
        return;
    }
    bool lit =
        quad_map(&mount->to_picture, point) > 0 && fabs(point[0] - 0.5) <= 0.5 && fabs(point[1] - 0.5) <= 0.5;
    for (int axis = 0; axis < 2; axis++) {
        const double *start = mount->window + axis;
        point[axis] = lit ? start[0] + point[axis] * (start[2] - start[0]) : NAN;
    }
}
