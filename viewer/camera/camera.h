// A viewer's own camera. The world is in metres: x right, y down the pond, z up out of the water.
#pragma once

#include "protocol/notes/look.h"
#include "protocol/stream/stream.h"

struct vector {
    double x, y, z;
};

// a + scale b.
static inline struct vector vector_plus(struct vector a, double scale, struct vector b) {
    return (struct vector){a.x + scale * b.x, a.y + scale * b.y, a.z + scale * b.z};
}

enum axis {
    AXIS_RIGHT,
    AXIS_UP,
    AXIS_FORWARD,
};

struct camera {
    bool perspective;
    struct vector eye;
    struct vector axes[3]; // unit, and square to each other
    // From the top, the rays are parallel, and `eye` is over the middle of the picture.
    bool contain;
    bool sideways; // the pond's width runs up the picture
    double zoom;
    double pond_width, pond_height;
};

// Where the look puts it.
struct camera camera_from_look(const struct look *look, const struct pond_info *pond, bool perspective);
// The same for a picture that is tall where the pond is wide, or wide where it is tall: turned to look along
// the pond.
struct camera camera_sideways(const struct look *look, const struct pond_info *pond, bool perspective);

// Half the width and height of a picture of this aspect (width over height): in metres from the top, and
// as tangents in perspective.
void camera_extent(const struct camera *camera, double aspect, double half[2]);
// The ray through a point of the picture, which runs from 0 to 1 from its top left.
void camera_ray(const struct camera *camera, double aspect, double x, double y, struct vector *from,
                struct vector *along);
// The point of the picture that shows a point of the world. Returns false if that is behind the eye.
bool camera_project(const struct camera *camera, double aspect, struct vector point, double shown[2]);
// Returns false only if a part of the picture shows nothing within `radius` of the point. `part` is its left,
// top, right and bottom, from 0 to 1.
bool camera_may_see(const struct camera *camera, double aspect, const double part[4], struct vector point,
                    double radius);

// The next three turn a camera that looks from the top into a perspective one. Angles are radians.
// `amount` is in lengths of the pond.
void camera_move(struct camera *camera, enum axis axis, double amount);
// Turns `from` toward `toward`: on the spot, or carrying the eye round the pond's centre.
void camera_turn(struct camera *camera, enum axis from, enum axis toward, double angle, bool round_pond);
// Round the pond's centre, keeping the horizon as it is.
void camera_orbit(struct camera *camera, double sideways, double upward);
// Toward a point of the picture. More than 1 is closer.
void camera_zoom(struct camera *camera, double aspect, double x, double y, double factor);
// Slides it over the pond, so that the water follows a drag of these shares of the picture.
void camera_pan(struct camera *camera, double aspect, double across, double down);
