#include "viewer/view/pointer.h"

#include <math.h>
#include <stdio.h>

#define ORBIT 4.0       // radians for a drag across the window
#define WHEEL_ZOOM 1.12 // for a notch

void pointer_orbit(struct view *view, double across, double down) {
    if (!view->spec.screen) {
        camera_orbit(&view->camera, ORBIT * across, ORBIT * down / view->aspect);
        view->stale = true;
    }
}

void pointer_pan(struct view *view, double across, double down) {
    if (!view->spec.screen) {
        camera_pan(&view->camera, view->aspect, across, down);
        view->stale = true;
    }
}

void pointer_zoom(struct view *view, double x, double y, double notches) {
    if (!view->spec.screen) {
        camera_zoom(&view->camera, view->aspect, x, y, pow(WHEEL_ZOOM, notches));
        view->stale = true;
    }
}

void pointer_touch(struct view *view, int id, enum pointer_phase phase, double x, double y) {
    static const char *const phases[] = {"down", "move", "up"};
    struct vector from;
    struct vector along;
    double point[2] = {x, y};
    placement_map(&view->placement, point);
    camera_ray(&view->camera, view->aspect, point[0], point[1], &from, &along);
    double place[2] = {-1, -1};
    surface_pick(&view->surface, from, along, place);
    x = place[0] / view->pond.width;
    y = place[1] / view->pond.height;
    char json[128];
    if (x >= 0 && x <= 1 && y >= 0 && y <= 1) {
        snprintf(json, sizeof json, "{\"op\":\"touch\",\"id\":%d,\"phase\":\"%s\",\"x\":%.5f,\"y\":%.5f}", id,
                 phases[phase], x, y);
    } else {
        snprintf(json, sizeof json, "{\"op\":\"touch\",\"id\":%d,\"phase\":\"up\"}", id);
    }
    view_send(view, json);
}
