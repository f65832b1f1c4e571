// Where a garden's plants grow: on its turf, and on the ground round the pond.
#pragma once

#include "viewer/camera/camera.h"
#include "viewer/ground/land.h"
#include "viewer/render/poses.h"

// Replaces `plants` with a struct pose for each. Its `shape` is the height of its foot, and its leaves'
// width, droop and toothing. `ground` has no planes where there is no land.
void plants_place(const struct ground *ground, const struct layer_shape *shape, const struct pond_info *pond,
                  struct buffer *plants);
// Replaces `seen` with those that the camera may see in a picture of this aspect, the furthest first.
void plants_pick(const struct buffer *plants, const struct camera *camera, double aspect,
                 struct buffer *seen);
