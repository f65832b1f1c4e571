// How much of the water's surface a picture needs, so that no more is packed and uploaded.
#pragma once

#include "viewer/render/frame_context.h"

bool surface_needs_only_slopes(const struct frame_context *frame);
// For a surface with cells of this size, in metres.
struct height_detail surface_detail(const struct frame_context *frame, float cell);
