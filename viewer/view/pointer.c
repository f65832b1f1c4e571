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

bool pointer_find(const struct view *view, double x, double y, double place[2]) {
    struct vector from;
    struct vector along;
    double point[2] = {x, y};
    placement_map(&view->placement, point);
    camera_ray(&view->camera, view->aspect, point[0], point[1], &from, &along);
    place[0] = place[1] = -1;
    surface_pick(&view->surface, from, along, place);
    place[0] /= view->pond.width;
    place[1] /= view->pond.height;
    return place[0] >= 0 && place[0] <= 1 && place[1] >= 0 && place[1] <= 1;
}

void pointer_touch(struct view *view, int id, enum pointer_phase phase, double x, double y, double now) {
    static const char *const phases[] = {"down", "move", "up"};
    double place[2];
    char json[128];
    if (pointer_find(view, x, y, place)) {
        snprintf(json, sizeof json, "{\"op\":\"touch\",\"id\":%d,\"phase\":\"%s\",\"x\":%.5f,\"y\":%.5f}", id,
                 phases[phase], place[0], place[1]);
    } else {
        snprintf(json, sizeof json, "{\"op\":\"touch\",\"id\":%d,\"phase\":\"up\"}", id);
    }
    view_send(view, json);
    if (phase == POINTER_UP) {
        double_tap_lift(&view->taps, id);
    } else if (phase == POINTER_DOWN && double_tap_land(&view->taps, id, x, y, now) &&
               view->poses.lists[POSES_FISH].size) {
        pointer_feed(view, x, y);
    }
}

void pointer_feed(struct view *view, double x, double y) {
    double place[2];
    if (pointer_find(view, x, y, place)) {
        char json[64];
        snprintf(json, sizeof json, "{\"op\":\"feed\",\"x\":%.5f,\"y\":%.5f}", place[0], place[1]);
        view_send(view, json);
    }
}
