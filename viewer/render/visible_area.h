// Which water a picture depends on. Boxes are left, top, right and bottom, in metres.
#pragma once

#include "viewer/render/frame_context.h"

// The water and the floor in view, and a little of the bank. It is never empty.
void visible_area_floor(const struct frame_context *frame, double box[4]);
// Where the sunlight enters that reaches the floor in view.
void visible_area_lit(const struct frame_context *frame, double box[4]);
// Within the pond: all whose heights the picture needs.
void visible_area_needed(const struct frame_context *frame, double box[4]);
