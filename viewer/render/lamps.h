// The light of floating lanterns, as a map of the pond that other shaders read (see
// shaders/lanterns/lamps.glsl).
#pragma once

#include "viewer/render/frame_context.h"

// Zero-initialise.
struct lamps {
    struct gl_target light;
    struct lazy_program program;
    float place[4];  // left, top, 1 / width and 1 / height, in metres
    float colour[3]; // the mean of the lanterns', in linear light
};

// It changes the target and the program in use.
bool lamps_draw(struct lamps *lamps, const struct frame_context *frame, struct error *error);
void lamps_bind(const struct lamps *lamps, const struct frame_context *frame, GLuint program);
void lamps_destroy(struct lamps *lamps);
