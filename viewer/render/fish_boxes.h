// The parts of a picture from the top in which fish may show, as boxes that do not overlap.
#pragma once

#include "viewer/render/frame_context.h"

// In the picture, from 0 to 1.
struct fish_box {
    float left, bottom, right, top;
};

// Fills `boxes` with each struct fish_box. `bending` is how far ripples may move a fish's image, in metres.
void fish_boxes_find(const struct frame_context *frame, double bending, struct buffer *boxes);
