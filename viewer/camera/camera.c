#include "viewer/camera/camera.h"

#include "common/maths.h"

#define HALF_VIEW 0.47 // the tangent of half the angle of view, for a square picture
// In lengths of the pond. The eye stays above the rocks, and within sight of the water.
#define LOWEST 0.045
#define FURTHEST 12.0
#define MAX_ZOOM 32.0
// At which a pool about fills a phone: in degrees, and in its own widths.
#define SIDEWAYS_PITCH 62.0
#define SIDEWAYS_DISTANCE 1.3

static double dot(struct vector a, struct vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static double pond_length(const struct camera *camera) {
    return fmax(camera->pond_width, camera->pond_height);
}

static struct vector pond_centre(const struct camera *camera) {
    return (struct vector){camera->pond_width / 2, camera->pond_height / 2, 0};
}

static void keep_in_bounds(struct camera *camera) {
    struct vector centre = pond_centre(camera);
    double length = pond_length(camera);
    double reach_x = camera->perspective ? FURTHEST * length : centre.x * (1 - 1 / camera->zoom);
    double reach_y = camera->perspective ? FURTHEST * length : centre.y * (1 - 1 / camera->zoom);
    camera->eye = (struct vector){clamp(camera->eye.x, centre.x - reach_x, centre.x + reach_x),
                                  clamp(camera->eye.y, centre.y - reach_y, centre.y + reach_y),
                                  clamp(camera->eye.z, LOWEST * length, FURTHEST * length)};
}

// `degrees` is where it faces.
static struct camera aim(const struct look *look, const struct pond_info *pond, bool perspective,
                         double degrees) {
    double angle = radians(degrees);
    double pitch = radians(perspective ? look->camera_pitch : 90);
    struct camera camera = {
        .perspective = perspective,
        .axes = {{-sin(angle), cos(angle), 0},
                 {cos(angle) * sin(pitch), sin(angle) * sin(pitch), cos(pitch)},
                 {cos(angle) * cos(pitch), sin(angle) * cos(pitch), -sin(pitch)}},
        .contain = look->fit == FIT_CONTAIN,
        .zoom = 1,
        .pond_width = pond->width,
        .pond_height = pond->height,
    };
    double distance = (perspective ? look->camera_distance : 1) * pond_length(&camera);
    camera.eye = vector_plus(pond_centre(&camera), -distance, camera.axes[AXIS_FORWARD]);
    keep_in_bounds(&camera);
    return camera;
}

struct camera camera_from_look(const struct look *look, const struct pond_info *pond, bool perspective) {
    return aim(look, pond, perspective, perspective ? look->camera_angle : 270);
}

struct camera camera_sideways(const struct look *look, const struct pond_info *pond, bool perspective) {
    if (perspective && look->style == STYLE_OCEAN) { // which has no sides
        return camera_from_look(look, pond, true);
    }
    struct look steeper = *look;
    steeper.camera_pitch = fmax(look->camera_pitch, SIDEWAYS_PITCH);
    steeper.camera_distance =
        SIDEWAYS_DISTANCE * fminf(pond->width, pond->height) / fmaxf(pond->width, pond->height);
    struct camera camera = aim(&steeper, pond, perspective, 180);
    camera.sideways = true;
    return camera;
}

void camera_extent(const struct camera *camera, double aspect, double half[2]) {
    double across = camera->sideways ? camera->pond_height : camera->pond_width;
    double by_height = (camera->sideways ? camera->pond_width : camera->pond_height) * aspect;
    double fitted = camera->contain ? fmax(across, by_height) : fmin(across, by_height);
    half[0] = camera->perspective ? HALF_VIEW * sqrt(aspect) : fitted / 2 / camera->zoom;
    half[1] = half[0] / aspect;
}

void camera_ray(const struct camera *camera, double aspect, double x, double y, struct vector *from,
                struct vector *along) {
    double half[2];
    camera_extent(camera, aspect, half);
    *from = camera->eye;
    *along = camera->axes[AXIS_FORWARD];
    struct vector *spread = camera->perspective ? along : from;
    *spread = vector_plus(vector_plus(*spread, (2 * x - 1) * half[0], camera->axes[AXIS_RIGHT]),
                          (1 - 2 * y) * half[1], camera->axes[AXIS_UP]);
}

bool camera_project(const struct camera *camera, double aspect, struct vector point, double shown[2]) {
    double half[2];
    camera_extent(camera, aspect, half);
    struct vector away = vector_plus(point, -1, camera->eye);
    double depth = camera->perspective ? dot(away, camera->axes[AXIS_FORWARD]) : 1;
    shown[0] = 0.5 + dot(away, camera->axes[AXIS_RIGHT]) / (2 * half[0] * depth);
    shown[1] = 0.5 - dot(away, camera->axes[AXIS_UP]) / (2 * half[1] * depth);
    return depth > 0;
}

// Whether a ball at `offset` from the camera's axis reaches past a side of the view, which is at `edge` for
// each unit of `depth`.
static bool reaches_past(const struct camera *camera, double offset, double depth, double edge,
                         double radius) {
    return camera->perspective ? offset - edge * depth > -radius * hypot(1, edge) : offset - edge > -radius;
}

bool camera_may_see(const struct camera *camera, double aspect, const double part[4], struct vector point,
                    double radius) {
    double half[2];
    camera_extent(camera, aspect, half);
    struct vector away = vector_plus(point, -1, camera->eye);
    double depth = dot(away, camera->axes[AXIS_FORWARD]);
    const double offsets[2] = {dot(away, camera->axes[AXIS_RIGHT]), -dot(away, camera->axes[AXIS_UP])};
    bool may_see = !camera->perspective || depth > -radius;
    for (int axis = 0; axis < 2; axis++) {
        may_see &= reaches_past(camera, offsets[axis], depth, half[axis] * (2 * part[axis] - 1), radius) &&
                   reaches_past(camera, -offsets[axis], depth, half[axis] * (1 - 2 * part[axis + 2]), radius);
    }
    return may_see;
}

// Keeps about the same water in view.
static void free_camera(struct camera *camera) {
    if (!camera->perspective) {
        camera->perspective = true;
        camera->eye.z = sqrt(camera->pond_width * camera->pond_height) / (2 * HALF_VIEW * camera->zoom);
    }
}

void camera_move(struct camera *camera, enum axis axis, double amount) {
    free_camera(camera);
    camera->eye = vector_plus(camera->eye, amount * pond_length(camera), camera->axes[axis]);
    keep_in_bounds(camera);
}

// Turns `vector` in the plane of the unit vectors `from` and `toward`.
static struct vector turned(struct vector vector, struct vector from, struct vector toward, double angle) {
    double a = dot(vector, from);
    double b = dot(vector, toward);
    return vector_plus(vector_plus(vector, a * (cos(angle) - 1) - b * sin(angle), from),
                       a * sin(angle) + b * (cos(angle) - 1), toward);
}

static void turn(struct camera *camera, struct vector from, struct vector toward, double angle,
                 bool round_pond) {
    free_camera(camera);
    struct camera moved = *camera;
    for (int i = 0; i < 3; i++) {
        struct vector axis = turned(camera->axes[i], from, toward, angle);
        for (int earlier = 0; earlier < i; earlier++) { // or rounding errors would feed on each other
            axis = vector_plus(axis, -dot(axis, moved.axes[earlier]), moved.axes[earlier]);
        }
        moved.axes[i] = vector_plus((struct vector){0}, 1 / sqrt(dot(axis, axis)), axis);
    }
    if (round_pond) {
        struct vector centre = pond_centre(camera);
        moved.eye = vector_plus(centre, 1, turned(vector_plus(camera->eye, -1, centre), from, toward, angle));
    }
    if (moved.eye.z >= 0.999 * LOWEST * pond_length(camera)) {
        *camera = moved;
    }
}

void camera_turn(struct camera *camera, enum axis from, enum axis toward, double angle, bool round_pond) {
    turn(camera, camera->axes[from], camera->axes[toward], angle, round_pond);
}

void camera_orbit(struct camera *camera, double sideways, double upward) {
    turn(camera, (struct vector){1, 0, 0}, (struct vector){0, 1, 0}, sideways, true);
    // It stops looking straight down, rather than go over the top.
    double to_the_top = atan2(camera->axes[AXIS_UP].z, -camera->axes[AXIS_FORWARD].z);
    camera_turn(camera, AXIS_UP, AXIS_FORWARD, fmin(upward, fmax(to_the_top, 0)), true);
}

void camera_zoom(struct camera *camera, double aspect, double x, double y, double factor) {
    struct vector from;
    struct vector along;
    camera_ray(camera, aspect, x, y, &from, &along);
    if (camera->perspective) {
        struct vector away = vector_plus(camera->eye, -1, pond_centre(camera));
        camera->eye =
            vector_plus(camera->eye, (1 - 1 / factor) * sqrt(dot(away, away) / dot(along, along)), along);
    } else {
        double zoom = clamp(camera->zoom * factor, 1, MAX_ZOOM);
        camera->eye = vector_plus(from, camera->zoom / zoom, vector_plus(camera->eye, -1, from));
        camera->zoom = zoom;
    }
    keep_in_bounds(camera);
}

// Where a ray meets level water. One that is nearly level, or rises, is taken to fall gently.
static struct vector landing(const struct camera *camera, double aspect, double x, double y) {
    struct vector from;
    struct vector along;
    camera_ray(camera, aspect, x, y, &from, &along);
    return vector_plus(from, from.z / fmax(-along.z, 0.1), along);
}

void camera_pan(struct camera *camera, double aspect, double across, double down) {
    struct vector held = landing(camera, aspect, 0.5, 0.5);
    struct vector under_finger = landing(camera, aspect, 0.5 + across, 0.5 + down);
    camera->eye.x += held.x - under_finger.x;
    camera->eye.y += held.y - under_finger.y;
    keep_in_bounds(camera);
}
