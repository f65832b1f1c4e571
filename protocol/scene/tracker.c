#include "protocol/scene/tracker.h"

#include <string.h>

#include "common/maths.h"
#include "common/quad.h"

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

bool tracker_check(const struct tracker *tracker, struct error *error) {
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

void tracker_place(const struct tracker *tracker, const struct settings *settings, struct command *touch) {
    struct touch *body = &touch->as.touch;
    double at[2] = {tracker->flip_x ? 1 - body->x : body->x, tracker->flip_y ? 1 - body->y : body->y};
    quad_turn(at, tracker->rotate / 90);
    struct quad quad;
    double growth = quad_init(&quad, corners_of(tracker)) ? quad_map(&quad, at) : 0;
    bool inside = growth > 0 && at[0] >= 0 && at[0] <= 1 && at[1] >= 0 && at[1] <= 1;
    if (body->phase == TOUCH_UP || !inside) {
        *touch = command_lift(body->id);
        return;
    }
    body->x = at[0];
    body->y = at[1];
    if (body->area != 0) {
        double radius = sqrt(fabs(body->area) * growth * settings->size[0] * settings->size[1] / PI);
        body->radius = body->area == TRACKER_OBJECT ? tracker->object_radius : clamp(radius, 0.001, 100);
        command_give(touch, "radius");
    }
}
