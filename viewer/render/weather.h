// The wind and the rain at this moment, and where the sun shows in the water. All follow from the tick, so
// every screen has the same.
#pragma once

#include "viewer/render/frame_context.h"

// These set uniforms of the program in use: for the water's shader, and for shaders/scenery/swaying.frag.
void weather_bind_water(const struct frame_context *frame, GLuint program);
void weather_bind_plants(const struct frame_context *frame, GLuint program);
// The furthest that a plant moves, in shares of the picture's width and height.
void weather_most_sway(const struct frame_context *frame, double most[2]);
