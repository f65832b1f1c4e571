// A picture that is drawn at a size of its own, and then stretched over another target.
//
// With no GPU that stretch is a quarter of a small frame, unless it takes llvmpipe's quick path for plain
// copies. That needs BGRA on both sides, no depth buffer, a rectangle, and a shader that only reads a
// texture.
#pragma once

#include "viewer/render/frame_context.h"

// Gives it the size at which `frame` is drawn.
bool canvas_fit(struct gl_target *canvas, const struct frame_context *frame, struct error *error);
// Leaves `target` bound.
bool canvas_stretch(const struct gl_target *canvas, const struct gl_target *target, struct lazy_program *lazy,
                    struct error *error);
