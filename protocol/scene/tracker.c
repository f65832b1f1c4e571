#include "protocol/scene/tracker.h"

#include <string.h>

#include "common/maths.h"
#include "common/quad.h"
#include "protocol/scene/touch_size.h"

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
    if (tracker->mask && blob_point_count(tracker->mask) % 2) {
        return error_set(error, ERROR_OUT_OF_RANGE,
                         "the \"mask\" needs two opposite corners for each box, as in [[0, 0], [0.2, 0.5]]");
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

bool tracker_ignores(const struct tracker *tracker, const struct touch *touch) {
    const bool ignores[] = {[CONTACT_CURSOR] = tracker->ignore_cursors,
                            [CONTACT_OBJECT] = tracker->ignore_objects,
                            [CONTACT_BLOB] = tracker->ignore_blobs};
    return touch->phase != TOUCH_UP &&
           ignores[touch->area > 0 && touch->profile == CONTACT_CURSOR ? CONTACT_BLOB : touch->profile];
}

static bool is_masked(const struct tracker *tracker, const struct touch *touch) {
    for (int i = 0; tracker->mask && i < blob_point_count(tracker->mask); i += 2) {
        if (quad_box_holds(blob_point(tracker->mask, i), touch->x, touch->y)) {
            return true;
        }
    }
    return false;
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
    if (body->phase == TOUCH_UP || is_masked(tracker, body) ||
        !(growth > 0 && fabs(at[0] - 0.5) <= reach && fabs(at[1] - 0.5) <= reach)) {
        *touch = command_lift(body->id);
        return;
    }
    body->x = clamp(at[0], 0, 1);
    body->y = clamp(at[1], 0, 1);
    double area = clamp(body->area * growth, 0, 1);
    if (body->area != 0) {
        body->radius = body->area == TRACKER_OBJECT ? tracker->object_radius
                                                    : clamp(touch_size_radius(settings, area), 0.001, 100);
        command_give(touch, "radius");
    }
    // A tagged object is no person, however large its blob.
    bool seems_a_person = !body->is_tagged && touch_size_is_person(settings, area);
    if (!command_has(touch, "body") &&
        (tracker->contacts == CONTACTS_AUTO ? seems_a_person : tracker->contacts != CONTACTS_FINGERS)) {
        command_give_body(touch, TOUCH_PERSON);
    }
    command_forget(touch, "tracker");
    command_forget(touch, "area");
}
