// Drawing a view: it works out again what the last update left stale, and gives the renderer a frame.
#pragma once

#include "viewer/view/view.h"

// `destination` is as for renderer_draw.
bool view_draw(struct view *view, const struct gl_target *destination, struct error *error);
// Call with how long each frame took. `refresh` is the screen's period.
void view_count_frame(struct view *view, double seconds, double refresh);
// What the renderer would be told of a picture of that size.
struct frame_context view_frame_context(const struct view *view, int width, int height);
