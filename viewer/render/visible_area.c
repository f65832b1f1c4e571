#include "viewer/render/visible_area.h"

#include "common/maths.h"
#include "viewer/render/shader_constants.h"

#define MARGIN 0.012     // lengths of the pond: for filtering, and the height of waves
#define BANK_MARGIN 0.15 // spans
#define TILT 0.12        // how far a ripple may bend a ray under water, as a tangent

static void include(double box[4], double x, double y, double margin) {
    box[0] = fmin(box[0], x - margin);
    box[1] = fmin(box[1], y - margin);
    box[2] = fmax(box[2], x + margin);
    box[3] = fmax(box[3], y + margin);
}

static double length_of(const struct frame_context *frame) {
    return fmaxf(frame->pond->width, frame->pond->height);
}

// How far a ray goes sideways for each metre down, once it is under level water.
static struct vector drift_of(struct vector ray) {
    double under = sqrt(WATER_INDEX * WATER_INDEX * (ray.x * ray.x + ray.y * ray.y + ray.z * ray.z) -
                        ray.x * ray.x - ray.y * ray.y);
    return (struct vector){ray.x / under, ray.y / under, 0};
}

// What the picture shows of the water and, `depth` below it, of the floor. Up to the horizon, that is all.
static void find_seen(const struct frame_context *frame, double depth, double box[4]) {
    double margin = MARGIN * length_of(frame);
    box[0] = box[1] = INFINITY;
    box[2] = box[3] = -INFINITY;
    for (int i = 0; i < 9; i++) {
        const double *window = frame->placement->window;
        struct vector from;
        struct vector along;
        int row = i / 3;
        camera_ray(frame->camera, frame->aspect, window[0] + (window[2] - window[0]) * (i % 3) / 2,
                   window[1] + (window[3] - window[1]) * row / 2, &from, &along);
        if (along.z > -1e-3) {
            include(box, 0, 0, 1e9);
            return;
        }
        double x = from.x - along.x * from.z / along.z;
        double y = from.y - along.y * from.z / along.z;
        struct vector drift = drift_of(along);
        include(box, x, y, margin * (1 - hypot(along.x, along.y) / along.z));
        include(box, x + depth * drift.x, y + depth * drift.y, margin + TILT * depth);
    }
}

void visible_area_floor(const struct frame_context *frame, double box[4]) {
    double margin = BANK_MARGIN * frame_span(frame);
    find_seen(frame, frame->shading->look.floor_depth, box);
    for (int axis = 0; axis < 2; axis++) {
        double size = axis ? frame->pond->height : frame->pond->width;
        box[axis] = clamp(box[axis], -margin, size);
        box[axis + 2] = clamp(box[axis + 2], box[axis] + margin, size + margin);
    }
}

void visible_area_lit(const struct frame_context *frame, double box[4]) {
    const struct look *look = &frame->shading->look;
    double length = length_of(frame);
    struct vector drift = drift_of(daylight_sun(look));
    find_seen(frame, look->floor_depth, box);
    for (int axis = 0; axis < 2; axis++) {
        double size = axis ? frame->pond->height : frame->pond->width;
        double shift = clamp(look->floor_depth * (axis ? drift.y : drift.x), -length, length);
        double spread = fmin(TILT * look->floor_depth * look->caustics, length);
        box[axis] = clamp(box[axis] - spread, -MARGIN * length, size) + fmin(shift, 0);
        box[axis + 2] = clamp(box[axis + 2] + spread, 0, size + MARGIN * length) + fmax(shift, 0);
    }
}

void visible_area_needed(const struct frame_context *frame, double box[4]) {
    enum style style = frame->shading->look.style;
    find_seen(frame, 0, box);
    if (frame_is_faceted(frame)) { // whose mesh is counted from the grid's corner
        include(box, 0, 0, 1e9);
    } else if (style == STYLE_POOL) {
        visible_area_lit(frame, box);
    }
    // Beyond its edges, the water is the pond's mirror image.
    for (int axis = 0; axis < 2; axis++) {
        double size = axis ? frame->pond->height : frame->pond->width;
        double low = box[axis];
        box[axis] = clamp(fmin(low, 2 * size - box[axis + 2]), 0, size);
        box[axis + 2] = clamp(fmax(box[axis + 2], -low), 0, size);
    }
}
