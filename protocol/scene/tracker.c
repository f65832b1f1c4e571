#include "protocol/scene/tracker.h"

#include <string.h>

#include "common/maths.h"
#include "common/quad.h"

// How far outside the pond a contact still counts as at its edge, in shares of it. The gap keeps one that
// wavers whole.
#define LANDING_MARGIN 0.005
#define HELD_MARGIN 0.04

static const double *corners_of(const struct tracker *tracker) {
    return tracker->corners ? tracker->corners->data : quad_square;
}

bool tracker_check_turn(int rotate, const double corners[8], struct error *error) {
    if (rotate % 90) {
        return error_set(error, ERROR_OUT_OF_RANGE,
                         "\"rotate\" must be a multiple of 90, not %d: \"corners\" can give other angles",
                         rotate);
    }
    return quad_init(&(struct quad){0}, corners) ||
           error_set(error, ERROR_OUT_OF_RANGE,
                     "the \"corners\" cross or enclose nothing: list them in order round the edge");
}

// From the unit square to the tracker's own units.
static bool find_view(const struct tracker *tracker, struct quad *quad) {
    const double *given = tracker->view ? tracker->view->data : quad_square;
    int count = tracker->view ? blob_point_count(tracker->view) : 4;
    const double box[8] = {given[0], given[1], given[2], given[1], given[2], given[3], given[0], given[3]};
    return count != 3 && quad_init(quad, count == 2 ? box : given);
}

bool tracker_check(const struct tracker *tracker, struct error *error) {
    if (!find_view(tracker, &(struct quad){0})) {
        return error_set(error, ERROR_OUT_OF_RANGE,
                         "the \"view\" must be two opposite corners, or four in order round its edge");
    }
    return tracker_check_turn(tracker->rotate, corners_of(tracker), error);
}

// From the worst to the best.
enum match {
    MATCH_NONE,
    MATCH_ANY,
    MATCH_ADDRESS,
    MATCH_NAME,
    MATCH_SOURCE,
};

static enum match match_of(const char *name, const char *source, const char *address) {
    size_t length = strlen(name);
    if (strcmp(name, source) == 0) {
        return MATCH_SOURCE;
    }
    if (strncmp(name, source, length) == 0 && source[length] == '@') {
        return MATCH_NAME;
    }
    if (strcmp(name, address) == 0) {
        return MATCH_ADDRESS;
    }
    return strcmp(name, "tracker") == 0 ? MATCH_ANY : MATCH_NONE;
}

struct tracker tracker_find(const struct scene *scene, const char *source, const char *address) {
    struct tracker best = command_make(OP_TRACKER).as.tracker;
    enum match best_match = MATCH_NONE;
    const struct command *each;
    for (int cursor = 0; (each = scene_next(scene, OP_TRACKER, &cursor));) {
        const char *name = each->as.tracker.name;
        enum match match = match_of(name, source, address);
        if (match > best_match) {
            best = each->as.tracker;
            best_match = match;
        }
    }
    return best;
}

bool tracker_lacks_view(const struct tracker *tracker, const struct touch *touch) {
    return !tracker->view && touch->phase != TOUCH_UP && fmax(fabs(touch->x - 0.5), fabs(touch->y - 0.5)) > 1;
}

// Returns how much areas grow there, or 0 if the point is beyond the horizon.
static double map_to_pond(const struct tracker *tracker, double at[2]) {
    struct quad view;
    struct quad corners;
    if (!find_view(tracker, &view) || !quad_init(&corners, corners_of(tracker))) {
        return 0;
    }
    struct quad to_square = quad_inverse(&view);
    double growth = quad_map(&to_square, at);
    at[0] = tracker->flip_x ? 1 - at[0] : at[0];
    at[1] = tracker->flip_y ? 1 - at[1] : at[1];
    quad_turn(at, tracker->rotate / 90);
    return growth > 0 ? growth * quad_map(&corners, at) : 0;
}

void tracker_place(const struct tracker *tracker, const struct settings *settings, bool is_down,
                   struct command *touch) {
    struct touch *body = &touch->as.touch;
    double at[2] = {body->x, body->y};
    double growth = map_to_pond(tracker, at);
    double reach = 0.5 + (is_down ? HELD_MARGIN : LANDING_MARGIN);
    if (body->phase == TOUCH_UP ||
        !(growth > 0 && fabs(at[0] - 0.5) <= reach && fabs(at[1] - 0.5) <= reach)) {
        *touch = command_lift(body->id);
        return;
    }
    body->x = clamp(at[0], 0, 1);
    body->y = clamp(at[1], 0, 1);
    if (body->area != 0) {
        double radius = sqrt(fmin(fabs(body->area) * growth, 1) * settings->size[0] * settings->size[1] / PI);
        body->radius = body->area == TRACKER_OBJECT ? tracker->object_radius : clamp(radius, 0.001, 100);
        command_give(touch, "radius");
    }
    command_forget(touch, "tracker");
    command_forget(touch, "area");
}
