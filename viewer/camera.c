#include "viewer/camera.h"

#include <math.h>

struct camera camera_top_down(float pond_width, float pond_height, float aspect) {
    float width = fminf(pond_width, pond_height * aspect);
    float height = width / aspect;
    return (struct camera){(pond_width - width) / 2, (pond_height - height) / 2, width, height};
}

void camera_pick(const struct camera *camera, double x, double y, double place[2]) {
    place[0] = camera->left + x * camera->width;
    place[1] = camera->top + y * camera->height;
}
