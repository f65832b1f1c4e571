// Where a garden's plants grow: on its turf, and on the ground round the pond.
#pragma once

#include "viewer/ground/land.h"
#include "viewer/render/frame_context.h"

// What there is to plant.
struct plot {
    const struct ground *ground; // with no planes where there is no land
    const struct layer_shape *shape;
    const struct pond_info *pond;
    double span;
    bool is_open; // the water goes on beyond the pond's edges, as the ocean does
};

// How far a point is from the water, in metres, or 0 if nothing can grow there.
double plants_room(const struct plot *plot, double x, double y);
// Appends a struct pose for each.
void plants_place(const struct plot *plot, struct buffer *plants);
// Replaces `seen` with those that may show in the frame, the furthest first.
void plants_pick(const struct buffer *plants, const struct frame_context *frame, struct buffer *seen);
